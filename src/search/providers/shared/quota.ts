import { Failure } from "../../failure.ts";
import type { WireReply } from "../../provider.ts";

const DAY_MS = 86_400_000;

/** The failure for a daily quota that resets at midnight UTC. */
export function spentForToday(message: string): Failure {
  return new Failure("no_credit", message, { retryAfterMs: DAY_MS - (Date.now() % DAY_MS) });
}

/** For a vendor that does not document the status with which it reports an empty balance. */
export function classifyNoCredit({ status, text }: WireReply): "no_credit" | undefined {
  const saysSo = /credits?\b|quota|balance|used all|(usage|monthly|weekly) limit/i.test(text);
  return (status === 403 || status === 429) && saysSo && !text.includes("<") ? "no_credit" : undefined;
}
