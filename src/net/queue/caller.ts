import type { Redis } from "../redis.ts";
import { CALL_TTL_MS, type JobAddress, keyPrefix, keysOfCall, pack } from "./protocol.ts";

/** A worker's line to the call that sent a job. */
export interface Caller {
  isAlive(): Promise<boolean>;
  /** What was too large to go in the job itself. */
  input(): Promise<Buffer | null>;
  step(step: object): void;
  answer(outcome: unknown, bytes?: Uint8Array): Promise<void>;
}

export function callerOf(redis: Redis, { callId, ticket }: JobAddress): Caller {
  const { alive, inputs, replies } = keysOfCall(keyPrefix(), callId);
  const send = async (reply: Buffer): Promise<void> => {
    await Promise.all([redis.rpush(replies, reply), redis.pexpire(replies, CALL_TTL_MS)]);
  };
  return {
    isAlive: async () => (await redis.exists(alive)) === 1,
    input: () => redis.hgetBuffer(inputs, `${ticket}`),
    step: (step) => void send(pack({ ...step, kind: "step", ticket })).catch(() => {}),
    answer: (outcome, bytes) => send(pack({ kind: "outcome", ticket, outcome }, bytes)),
  };
}
