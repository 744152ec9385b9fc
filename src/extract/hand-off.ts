import { forgetHandOff, getHandOff, type Section, saveHandOff } from "../board/extraction/pending.ts";
import { withholderOf } from "../board/privacy/gate.ts";
import { CorkboardError } from "../errors.ts";
import { contentId } from "../text/hash.ts";
import { checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { packs } from "./packs.ts";
import { type ReadingPlan, sectionsToRead } from "./plan.ts";
import { promptFor, requestFor } from "./prompt.ts";
import { storeReply } from "./store-reply.ts";

/** Returns the next request in the result, for the caller to answer. It repeats until it is answered. */
export function handOff(extraction: Extraction, plan: ReadingPlan): boolean {
  const [sections] = packs(sectionsToRead(extraction, plan), extraction.maxTokens);
  if (!sections) return false;
  const ticket = contentId("t", sections, extraction.schemaHash);
  saveHandOff(extraction.board, ticket, extraction.schemaHash, sections);
  const { system, jsonSchema } = extraction.instructions;
  const passages = withholderOf(extraction.board, plan.includePrivate).text(
    requestFor(extraction, promptFor(extraction, sections)).user,
  );
  extraction.result.handOff = { ticket, instructions: system, passages, replySchema: jsonSchema };
  return true;
}

/** Checks and stores the caller's reply, just as for a model's. */
export function acceptHandOffReply(extraction: Extraction, ticket: string | undefined, reply: unknown): void {
  if (ticket === undefined || reply === undefined) {
    throw new CorkboardError("invalid_input", "Answer a hand-off with both its `ticket` and your `reply`.");
  }
  const handed = getHandOff<Section>(extraction.board, ticket, "extract");
  const checked = checkReply(extraction, promptFor(extraction, handed.sections), reply);
  if (typeof checked === "string")
    throw new CorkboardError("invalid_input", `${checked} Nothing was stored; the ticket still holds.`);
  extraction.board.db.write(() => {
    storeReply(extraction, handed.sections, checked, { extractor: "agent", schemaHash: handed.schemaHash });
    forgetHandOff(extraction.board, ticket);
  });
}
