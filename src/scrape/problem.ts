import { codeOf, messageOf } from "../errors.ts";
import { oneLine } from "../text/printable.ts";

/** Another way to get a page: another HTTP client, a real browser, a hosted reader or an archive. */
export type Remedy = "impit" | "browser" | "reader" | "archive";

interface Policy {
  status: "blocked" | "failed";
  /** Whether a later retry may succeed. */
  transient: boolean;
  remedies: Remedy[];
}

const ALL_REMEDIES: Remedy[] = ["impit", "browser", "reader", "archive"];

/** How the chain and the queue handle each kind of failure. */
export const POLICIES = {
  challenge: { status: "blocked", transient: false, remedies: ALL_REMEDIES },
  forbidden: { status: "blocked", transient: false, remedies: ALL_REMEDIES },
  consent: { status: "blocked", transient: false, remedies: ["browser", "reader", "archive"] },
  login: { status: "blocked", transient: false, remedies: ["reader", "archive"] },
  paywall: { status: "blocked", transient: false, remedies: ["reader", "archive"] },
  rate_limited: { status: "blocked", transient: true, remedies: ["reader", "archive"] },
  refused: { status: "blocked", transient: false, remedies: [] },
  empty: { status: "failed", transient: false, remedies: ["browser", "reader", "archive"] },
  gone: { status: "failed", transient: false, remedies: ["archive"] },
  bad_reply: { status: "failed", transient: false, remedies: ["impit", "browser", "reader", "archive"] },
  server_error: { status: "failed", transient: true, remedies: ["archive"] },
  unreachable: { status: "failed", transient: true, remedies: ["reader", "archive"] },
  dropped: { status: "failed", transient: true, remedies: ["impit", "reader", "archive"] },
  unusable: { status: "failed", transient: false, remedies: [] },
} satisfies Record<string, Policy>;

export interface Problem {
  kind: keyof typeof POLICIES;
  /** One or more whole sentences. */
  reason: string;
  /** What the site's Retry-After asked for. */
  retryAfterMs?: number;
}

export function mayHelp(remedy: Remedy, problem: Problem | undefined): boolean {
  return !problem || (POLICIES[problem.kind].remedies as Remedy[]).includes(remedy);
}

/** Thrown by a step that knows exactly what is wrong. */
export class ProblemError extends Error {
  readonly problem: Problem;

  constructor(kind: Problem["kind"], reason: string) {
    super(reason);
    this.problem = { kind, reason };
  }
}

function kindOfNetworkFailure(error: unknown): Problem["kind"] {
  const cause = error instanceof Error ? error.cause : undefined;
  if (cause === undefined) return messageOf(error).includes("redirected") ? "bad_reply" : "unreachable";
  // Sites that filter by TLS profile often just drop the connection.
  return /^(ECONNRESET|EPIPE|EPROTO|UND_ERR_|HPE_|ERR_SSL_)/.test(codeOf(cause) ?? "UND_ERR_")
    ? "dropped"
    : "unreachable";
}

export function problemOf(error: unknown): Problem {
  if (error instanceof ProblemError) return error.problem;
  const reason = oneLine(messageOf(error), 400);
  switch (codeOf(error)) {
    case "address_refused":
      return { kind: "refused", reason };
    case "too_large":
      return {
        kind: "unusable",
        reason: reason.startsWith("The reply") ? `${reason} The setting is fetch.max_mib.` : reason,
      };
    case "timed_out":
      return { kind: "dropped", reason };
    case "offline":
    case "missing_dependency":
    case "invalid_config":
      return { kind: "unreachable", reason };
    case "network_failed":
      return { kind: kindOfNetworkFailure(error), reason };
    default:
      return { kind: "unusable", reason };
  }
}
