import { z } from "zod";
import { packageVersion } from "../../config/package.ts";
import { fetch } from "../../config/sections/fetch.ts";
import { isWebUrl } from "../../text/url.ts";

export const QUEUE_NAME = "pages";
/** How long a call's `alive` key and unread replies remain in Redis after its last heartbeat. */
export const CALL_TTL_MS = 30_000;

/**
 * Keys include the version, so a call uses only workers of its own: a board records which reader version made its text.
 */
export function keyPrefix(): string {
  return `corkboard:${packageVersion()}`;
}

export function keysOfCall(prefix: string, callId: string): { alive: string; replies: string } {
  return { alive: `${prefix}:call:${callId}`, replies: `${prefix}:replies:${callId}` };
}

/** All that a worker is told of a page: nothing of the board, and no cookie, header or key. */
export const PageJob = z.object({
  callId: z.uuid(),
  ticket: z.int(),
  url: z.string().refine(isWebUrl),
  site: z.string(),
  waitMs: z.number().nonnegative(),
  robots: z.boolean(),
  fetch: z.object({
    timeout_s: fetch.shape.timeout_s,
    max_mib: fetch.shape.max_mib,
    skip_steps: fetch.shape.skip_steps,
  }),
});
export type PageJob = z.infer<typeof PageJob>;

/** What comes back on a call's list, in order. */
const WorkerReply = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("step"),
    ticket: z.int(),
    step: z.string().max(100),
    asksSite: z.boolean(),
    crawlDelayMs: z.number().min(0).max(3_600_000),
  }),
  z.object({ kind: z.literal("outcome"), ticket: z.int(), outcome: z.unknown() }),
  // Sent by the coordinator to itself when a job has left the queue. It arrives after anything that the worker sent.
  z.object({ kind: z.literal("gone"), ticket: z.int(), sending: z.int() }),
]);
export type WorkerReply = z.infer<typeof WorkerReply>;

/** One line of JSON, then a page's raw bytes. As a buffer, a large page stays off the heap while it travels. */
export function packReply(reply: WorkerReply, bytes: Uint8Array = new Uint8Array()): Buffer {
  return Buffer.concat([Buffer.from(JSON.stringify(reply)), Buffer.from("\n"), bytes]);
}

export function unpackReply(packed: Buffer): { reply: WorkerReply; bytes: Uint8Array } | undefined {
  const end = packed.indexOf("\n");
  try {
    return { reply: WorkerReply.parse(JSON.parse(packed.toString("utf8", 0, end))), bytes: packed.subarray(end + 1) };
  } catch {
    return undefined; // If it was meant as an answer, its order is found gone and is sent again.
  }
}

/**
 * Marks where hosted readers would have run in a worker's trace. Workers skip them, as only the board can cap the cost.
 */
export const READERS_STEP = "readers";
