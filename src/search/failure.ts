import { redact } from "../config/secrets.ts";
import { codeOf, messageOf } from "../errors.ts";
import { oneLine } from "../text/printable.ts";

export const FAILURE_KINDS = [
  "empty",
  "bad_key",
  "no_credit",
  "rate_limited",
  "busy",
  "blocked",
  "timed_out",
  "unavailable",
  "malformed",
  "bad_request",
  "page_failed",
  "offline",
  "over_budget",
  "over_cap",
] as const;
export type FailureKind = (typeof FAILURE_KINDS)[number];

/** Why one call to one provider gave nothing. Its message is short and holds no key. */
export class Failure extends Error {
  readonly kind: FailureKind;
  readonly retryAfterMs?: number;
  /** The provider may have done the work, and charged for it. */
  readonly mayBeCharged: boolean;
  /** The HTTP status, if a reply came. */
  readonly status?: number;

  constructor(
    kind: FailureKind,
    message: string,
    details: { retryAfterMs?: number; mayBeCharged?: boolean; status?: number } = {},
  ) {
    // Redact before truncating, which could leave half a key.
    super(oneLine(redact(message), 300));
    this.kind = kind;
    this.status = details.status;
    this.retryAfterMs = details.retryAfterMs;
    this.mayBeCharged = details.mayBeCharged ?? ["timed_out", "malformed", "empty"].includes(kind);
  }
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const message = messageOf(error);
  switch (codeOf(error)) {
    case "offline":
      return new Failure("offline", "CORKBOARD_OFFLINE is set.");
    case "budget_exceeded":
      return new Failure("over_cap", message);
    case "timed_out":
    case "cancelled":
      return new Failure("timed_out", message);
    case "invalid_config":
    case "invalid_input":
    case "address_refused":
    case "no_board":
      return new Failure("bad_request", message);
    case "network_failed": {
      const neverSent = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E\w+UNREACH)$/.test(codeOf((error as Error).cause) ?? "");
      return new Failure("unavailable", message, { mayBeCharged: !neverSent });
    }
    default:
      return new Failure("malformed", message);
  }
}
