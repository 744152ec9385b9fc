import { findHandOff, forgetHandOff, saveHandOff } from "../board/extraction/pending.ts";
import { CorkboardError } from "../errors.ts";
import { contentId } from "../text/hash.ts";
import { checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { packs } from "./packs.ts";
import { type ReadingPlan, sectionsToRead } from "./plan.ts";
import { promptFor, requestFor } from "./prompt.ts";
import { storeReply } from "./store-reply.ts";

/** Gives the caller the next request to answer itself. Until it is answered, asking again gives the same one. */
export function handOff(job: Extraction, plan: ReadingPlan): boolean {
  const [sections] = packs(sectionsToRead(job, plan), job.maxTokens);
  if (!sections) return false;
  const ticket = contentId("t", sections, job.schemaHash);
  saveHandOff(job.board, ticket, job.schemaHash, sections);
  const { system, jsonSchema } = job.instructions;
  const passages = requestFor(job, promptFor(job, sections)).user;
  job.result.handOff = { ticket, instructions: system, passages, replySchema: jsonSchema };
  return true;
}

/** Takes the caller's answer through the same checks as any model's. */
export function takeBack(job: Extraction, ticket: string | undefined, reply: unknown): void {
  if (ticket === undefined || reply === undefined) {
    throw new CorkboardError("invalid_input", "Answer a hand-off with both its `ticket` and your `reply`.");
  }
  const handed = findHandOff(job.board, ticket);
  if (!handed)
    throw new CorkboardError("not_found", "That ticket is unknown or was already answered. Ask for a new hand-off.");
  const checked = checkReply(job, promptFor(job, handed.sections), reply);
  if (typeof checked === "string")
    throw new CorkboardError("invalid_input", `${checked} Nothing was stored; the ticket still holds.`);
  job.board.db.write(() => {
    storeReply(job, handed.sections, checked, { extractor: "agent", schemaHash: handed.schemaHash });
    forgetHandOff(job.board, ticket);
  });
}
