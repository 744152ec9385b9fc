import type { WireReply } from "../../provider.ts";

/** For a vendor that does not document the status with which it reports an empty balance. */
export function classifyNoCredit({ status, text }: WireReply): "no_credit" | undefined {
  const saysSo = /credits?\b|quota|balance|used all|(usage|monthly|weekly) limit/i.test(text);
  return (status === 403 || status === 429) && saysSo && !text.includes("<") ? "no_credit" : undefined;
}
