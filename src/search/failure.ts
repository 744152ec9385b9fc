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

/** What a call cost, where the provider says. `units` are those of its balance. */
export interface Cost {
  usd?: number;
  units?: number;
}

const DAY_MS = 86_400_000;

/** Why one call to one provider gave nothing. Its message is short and holds no key. */
export class Failure extends Error {
  readonly kind: FailureKind;
  readonly retryAfterMs?: number;
  /** The provider may have done the work, and charged for it. */
  readonly mayBeCharged: boolean;
  /** The HTTP status, if a reply came. */
  readonly status?: number;
  /** What the call cost, if its reply said so. */
  readonly cost?: Cost;

  constructor(
    kind: FailureKind,
    message: string,
    details: { retryAfterMs?: number; mayBeCharged?: boolean; status?: number; cost?: Cost } = {},
  ) {
    // Redact before truncating, which could leave half a key.
    super(oneLine(redact(message), 300));
    this.kind = kind;
    this.status = details.status;
    this.cost = details.cost;
    this.retryAfterMs = details.retryAfterMs;
    this.mayBeCharged = details.mayBeCharged ?? ["timed_out", "malformed", "empty"].includes(kind);
  }
}

/** The failure for a daily limit, which resets at midnight UTC. */
export function spentForToday(message: string): Failure {
  return new Failure("no_credit", message, { retryAfterMs: DAY_MS - (Date.now() % DAY_MS) });
}

/** Adds to a failure what its reply said that the call cost, so that a useless reply is still counted. */
export function rethrowBilled({ usd, units }: Cost): (error: unknown) => never {
  return (error) => {
    const failure = asFailure(error);
    const isKnown = usd !== undefined || units !== undefined;
    throw isKnown ? new Failure(failure.kind, failure.message, { ...failure, cost: { usd, units } }) : failure;
  };
}

/** What `read` finds in a reply, with its cost. */
export function billed<Reply>(cost: Cost, read: () => Reply): Reply & Cost {
  try {
    return { ...read(), ...cost };
  } catch (error) {
    return rethrowBilled(cost)(error);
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
