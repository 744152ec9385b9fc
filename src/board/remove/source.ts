import { rmSync } from "node:fs";
import { z } from "zod";
import { sourceUrl } from "../../text/url.ts";
import { blobPath } from "../blobs.ts";
import type { Corkboard } from "../corkboard.ts";
import { attachmentsOf, carriersOf } from "../files/attachments.ts";
import { now } from "../info.ts";
import type { FodderSummary } from "../records.ts";
import { logRun } from "../runs.ts";
import { firstIdOf } from "./removed-sources.ts";
import { IDS, MemoLoss, memoLoss, removeStatements } from "./statements.ts";

const FROM_IT = `fodder_id IN ${IDS}`;
const COPIES = `FROM fodder WHERE NOT ${FROM_IT} AND (witness IN (SELECT witness FROM fodder WHERE ${FROM_IT})
  OR sha256 IN (SELECT sha256 FROM fodder WHERE ${FROM_IT}))`;
const SEEN_ONLY_THERE = `FROM candidates WHERE status = 'open'
  AND candidate_id IN (SELECT candidate_id FROM sightings WHERE ${FROM_IT}) AND NOT EXISTS (
    SELECT 1 FROM sightings s WHERE s.candidate_id = candidates.candidate_id AND coalesce(fodder_id, '') NOT IN ${IDS})`;

const STEPS = [
  `DELETE ${SEEN_ONLY_THERE}`,
  // A copy that was skipped as a duplicate of this source now needs to be read.
  `INSERT OR IGNORE INTO unindexed (fodder_id) SELECT fodder_id ${COPIES}`,
  `DELETE FROM hand_offs WHERE EXISTS (SELECT 1 FROM json_tree(sections) WHERE atom IN ${IDS})`,
  `DELETE FROM fodder WHERE ${FROM_IT}`,
  `UPDATE fodder SET witness = heir FROM (
     SELECT witness AS old, min(fodder_id) AS heir FROM fodder WHERE witness IN ${IDS} GROUP BY witness
   ) WHERE witness = old`,
];

export const SourceRemoval = MemoLoss.extend({
  url: z.string(),
  title: z.string(),
  fodderIds: z.array(z.string()).describe("Every version of the URL."),
  candidates: z.int().describe("Candidates that no other source names. They go with it."),
  copies: z.array(z.string()).describe("Other sources with the same text. They stay."),
  attachments: z.array(z.string()).describe("Sources that were attached to it. They stay."),
  carriers: z.array(z.string()).describe("Messages that it was attached to. They stay, and their raw bytes hold it."),
});
export type SourceRemoval = z.infer<typeof SourceRemoval>;

function versionIds(board: Corkboard, url: string): string[] {
  return board.db.column("SELECT fodder_id FROM fodder WHERE url = ? ORDER BY version", url);
}

/** What depends on a source. */
export function planSourceRemoval(board: Corkboard, source: FodderSummary, includePrivate: boolean): SourceRemoval {
  const fodderIds = versionIds(board, source.url);
  const bound = { ids: JSON.stringify(fodderIds) };
  const shown = (related: { fodderId: string; private: number }[]): string[] =>
    related.filter((each) => includePrivate || !each.private).map(({ fodderId }) => fodderId);
  return {
    url: source.url,
    title: source.title,
    fodderIds,
    candidates: board.db.value<number>(`SELECT count(*) ${SEEN_ONLY_THERE}`, bound) ?? 0,
    copies: board.db.column(`SELECT fodder_id ${COPIES} AND private <= ${Number(includePrivate)}`, bound),
    attachments: shown(attachmentsOf(board, source.url)),
    carriers: shown(carriersOf(board, source.url)),
    ...memoLoss(board, FROM_IT, fodderIds),
  };
}

/** Blanks the entries of the audit log that are about a source or name it. What they cost stays. */
export function forgetInRuns(board: Corkboard, fodderIds: string[], url: string | undefined): void {
  const names = [...fodderIds, ...(url === undefined ? [] : [url.replace(/^file:/, "")])];
  board.db.run(
    `UPDATE runs SET subject = NULL, error = NULL, detail = NULL WHERE EXISTS (
       SELECT 1 FROM json_each(?) WHERE instr(subject, value) OR instr(error, value) OR instr(detail, value))`,
    JSON.stringify(names),
  );
}

/** Removes every version of a source, and whatever only it supports. Returns the hashes of its raw bytes. */
export function removeSource(board: Corkboard, source: FodderSummary): string[] {
  const { db } = board;
  return db.write(() => {
    const ids = versionIds(board, source.url);
    const bound = { ids: JSON.stringify(ids) };
    const hashes = db.column<string>(`SELECT sha256 FROM fodder WHERE ${FROM_IT} AND sha256 IS NOT NULL`, bound);
    removeStatements(board, FROM_IT, ids);
    for (const step of STEPS) db.run(step, bound);
    const addresses = [source.url, sourceUrl(source.finalUrl ?? source.url)].filter((url) => {
      return versionIds(board, url).length === 0;
    });
    for (const id of new Set([...addresses.map(firstIdOf), ...ids])) {
      const sql = `INSERT OR REPLACE INTO removed_sources (fodder_id, first_id, private, purged, removed_at)
       VALUES (?, ?, ?, 0, ?)`;
      db.run(sql, id, firstIdOf(source.url), Number(source.private), now());
    }
    if (source.private) forgetInRuns(board, ids, source.url);
    logRun(board, { step: "edit", action: "remove_source", subject: source.private ? undefined : source.fodderId });
    return hashes;
  });
}

/** Call it once the removal is committed: a file cannot be rolled back. */
export function deleteUnusedBlobs(board: Corkboard, hashes: string[]): void {
  for (const hash of hashes) {
    if (!board.db.value("SELECT 1 FROM fodder WHERE sha256 = ?", hash)) rmSync(blobPath(board, hash), { force: true });
  }
}
