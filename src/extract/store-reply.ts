import { recordSighting } from "../board/candidates.ts";
import type { Section } from "../board/extraction/pending.ts";
import { findFodder } from "../board/fodder-list.ts";
import { nodeById } from "../board/node-list.ts";
import { recordReadings } from "../board/readings.ts";
import { logRun } from "../board/runs.ts";
import { type NewClaim, storeClaim } from "../board/store-claim.ts";
import { codeOf, messageOf } from "../errors.ts";
import type { CheckedReply, Refusal } from "./check-reply.ts";
import { countStored, type Extraction } from "./extraction.ts";

const MAX_LISTED = 20;

export interface Reader {
  /** A model's id, or "agent". */
  extractor: string;
  /** The model that actually replied, which may be the fallback. */
  answeredBy?: string;
  /** The hash of the memo schema in the prompt. */
  schemaHash: string;
}

/** Records the sections as read, and returns the ids of their sources that are still on the board. */
function markRead({ board }: Extraction, sections: Section[], reader: Reader, failed: boolean): Set<string> {
  const fodderIds = new Set(sections.map(({ fodderId }) => fodderId));
  for (const fodderId of fodderIds) {
    const readings = sections
      .filter((section) => section.fodderId === fodderId)
      .map(({ start, end, nodeIds, missedNodeIds }) => ({
        start,
        end,
        nodeIds,
        missedNodeIds,
        extractor: reader.extractor,
        failed,
      }));
    if (findFodder(board, fodderId)) recordReadings(board, fodderId, readings, reader.schemaHash);
    else fodderIds.delete(fodderId);
  }
  return fodderIds;
}

/** Two names can turn out to be one node only now, which is a refusal too. */
function store({ board, result }: Extraction, claim: NewClaim & { memo: number }): Refusal[] {
  try {
    const stored = storeClaim(board, claim);
    result.candidates += stored.newCandidates;
    countStored(result, stored);
    return [];
  } catch (error) {
    if (!["invalid_input", "schema_mismatch"].includes(codeOf(error) ?? "")) throw error;
    const { memo, fodderId } = claim;
    return [{ memo, fodderId, reason: "malformed", message: `Memo ${memo}: ${messageOf(error)}` }];
  }
}

/** Stores a checked reply and marks its passages read, in one transaction. */
export function storeReply(extraction: Extraction, sections: Section[], reply: CheckedReply, reader: Reader): void {
  const { board, result } = extraction;
  const madeBy = reader.extractor === "agent" ? "agent" : `model:${reader.answeredBy ?? reader.extractor}`;
  board.db.write(() => {
    // Another process may have removed a source or a node while the model was reading.
    const present = markRead(extraction, sections, reader, false);
    // Before the claims, so that each name is counted at the sentence that gives it.
    for (const sighting of reply.sightings.filter(({ evidence }) => present.has(evidence?.fodderId ?? ""))) {
      if (recordSighting(board, sighting).isNew) result.candidates++;
    }
    const refusals = [...reply.refusals];
    for (const claim of reply.statements) {
      const hasItsNodes = claim.targets.every((target) => !("nodeId" in target) || nodeById(board, target.nodeId));
      if (present.has(claim.fodderId) && hasItsNodes) refusals.push(...store(extraction, { ...claim, madeBy }));
    }
    result.refused += refusals.length;
    for (const { memo, reason, message, fodderId = sections[0]?.fodderId } of refusals) {
      if (result.refusedMemos.length < MAX_LISTED) result.refusedMemos.push({ memo, reason, message });
      logRun(board, { step: "extract", action: reason, status: "refused", subject: fodderId, error: message });
      result.refusals[reason] = (result.refusals[reason] ?? 0) + 1;
    }
    if (reply.candidatesRefused > 0) {
      const error = `${reply.candidatesRefused} of the proposed names are not in the text.`;
      logRun(board, {
        step: "extract",
        action: "candidates",
        status: "refused",
        subject: sections[0]?.fodderId,
        error,
      });
    }
  });
  result.passages += sections.length;
  result.candidatesRefused += reply.candidatesRefused;
}

export function storeFailure(extraction: Extraction, sections: Section[], problem: string, reader: Reader): void {
  extraction.board.db.write(() => {
    for (const subject of markRead(extraction, sections, reader, true)) {
      logRun(extraction.board, { step: "extract", action: "unusable_reply", subject, error: problem });
    }
  });
  extraction.result.failed += sections.length;
}
