import { z } from "zod";
import { packageVersion } from "../../config/package.ts";

/** How long a call's keys remain in Redis after its last heartbeat. */
export const CALL_TTL_MS = 30_000;

/**
 * Keys include the version, so a call uses only workers of its own: a board records which reader version made its text.
 */
export function keyPrefix(): string {
  return `corkboard:${packageVersion()}`;
}

export function keysOfCall(prefix: string, callId: string): { alive: string; inputs: string; replies: string } {
  return {
    alive: `${prefix}:call:${callId}`,
    inputs: `${prefix}:inputs:${callId}`,
    replies: `${prefix}:replies:${callId}`,
  };
}

/** What every job has: which call it belongs to, and its number there. */
export const JobAddress = z.object({ callId: z.uuid(), ticket: z.int() });
export type JobAddress = z.infer<typeof JobAddress>;

/** What comes back on a call's list, in order. */
export const WorkerReply = z.discriminatedUnion("kind", [
  // The rest of a step depends on the kind of job.
  z.looseObject({ kind: z.literal("step"), ticket: z.int() }),
  z.object({ kind: z.literal("outcome"), ticket: z.int(), outcome: z.unknown() }),
  // Sent by the coordinator to itself when a job has left the queue. It arrives after anything that the worker sent.
  z.object({ kind: z.literal("gone"), ticket: z.int(), sending: z.int() }),
]);
export type WorkerReply = z.infer<typeof WorkerReply>;

/** One line of JSON, then raw bytes. As a buffer, a large file stays off the heap while it travels. */
export function pack(head: object, bytes: Uint8Array = new Uint8Array()): Buffer {
  return Buffer.concat([Buffer.from(JSON.stringify(head)), Buffer.from("\n"), bytes]);
}

/** Gives nothing for what is malformed. Its job is then found gone, and is sent again. */
export function unpack<Head>(schema: z.ZodType<Head>, packed: Buffer): { head: Head; bytes: Uint8Array } | undefined {
  const end = packed.indexOf("\n");
  try {
    return { head: schema.parse(JSON.parse(packed.toString("utf8", 0, end))), bytes: packed.subarray(end + 1) };
  } catch {
    return undefined;
  }
}
