import { redact, rememberSecret } from "../config/secrets.ts";
import type { Capability } from "../config/sections/search.ts";
import { codeOf, messageOf } from "../errors.ts";
import { cancelled, pause, withDeadline } from "../net/abort.ts";
import { isOffline } from "../net/guard.ts";
import { oneLine } from "../text/printable.ts";
import { type Account, apiKeyOf, usesVendor } from "./account.ts";
import type { SearchContext } from "./context.ts";
import { asFailure, Failure } from "./failure.ts";
import { mergeFields } from "./json.ts";
import { cooldownOf, describeCooldown, noteRecovery, startCooldown } from "./ledger/cooldowns.ts";
import { type Reserved, reserveCall } from "./meter.ts";
import { callerFields } from "./native/check.ts";
import { waitForTurn } from "./pace.ts";
import { privacyRefusal } from "./privacy.ts";
import type { Call, Fields, Offer } from "./provider.ts";
import type { Trace } from "./results.ts";
import { wireFor } from "./wire.ts";

const SHORTEST_ISSUED_KEY = 12;
// Past this, asking the next provider is quicker than waiting.
const LONGEST_WAIT_WITH_OTHERS_LEFT_MS = 2000;

export interface Task<Request, Reply> {
  account: Account;
  capability: Capability;
  offer: Offer<Request, Reply>;
  request: Request;
  native: Fields;
  deadlineS?: number;
  /** No provider is left to try after this one, so a longer retry wait is worthwhile. */
  isLast?: boolean;
}

interface Attempt<Reply> {
  reply?: Reply;
  failure?: Failure;
  trace: Trace;
}

export function nativeFor(account: Account, capability: Capability, given?: Record<string, Fields>): Fields {
  return mergeFields(account.config.options?.[capability], callerFields(account.provider, capability, given));
}

export function isBlockedOffline(account: Account): boolean {
  return isOffline() && usesVendor(account);
}

function rememberKeysInEnvironment(added: Record<string, string> = {}): void {
  for (const [name, value = ""] of Object.entries(process.env)) {
    if (/_(API_KEY|TOKEN)$/.test(name) && value.length >= SHORTEST_ISSUED_KEY) rememberSecret(value.trim());
  }
  for (const [name, value] of Object.entries(added)) if (/key|token|secret|password/i.test(name)) rememberSecret(value);
}

/** Runs an adapter's function within a time limit. No key is left in what it returns. */
export async function withCall<Reply>(
  context: SearchContext,
  { account, native, ms }: { account: Account; native: Fields; ms: number },
  work: (call: Call) => Promise<Reply>,
): Promise<Reply> {
  const key = await apiKeyOf(account);
  // A command inherits every key in the environment, and may print any of them.
  const { command, commands, env } = account.config;
  if (command || commands || env) rememberKeysInEnvironment(env);
  const reply = await withDeadline({ ms, what: "The call", signal: context.signal }, (signal) => {
    const { board, includePrivate = false, onProgress } = context;
    const report = (text: string): void => {
      onProgress?.({ step: account.name, done: 0, message: oneLine(redact(text), 200) });
    };
    const wire = wireFor(account, { key, native, signal });
    const { settings, config } = account;
    return work({ settings, config, board, includePrivate, key, native, signal, report, ...wire });
  });
  return withoutKeys(reply) as Reply;
}

function withoutKeys(value: unknown): unknown {
  if (typeof value === "string") return redact(value);
  if (Array.isArray(value)) return value.map(withoutKeys);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [redact(name), withoutKeys(inner)]));
}

/** How long to wait before another try, if one is worth making. */
function backOff<Request, Reply>(
  task: Task<Request, Reply>,
  failure: Failure,
  tries: number,
  msLeft: number,
): number | undefined {
  // A job started twice is billed twice, and only a rate limit proves that the first start was rejected.
  const isTransient =
    failure.kind === "rate_limited" || (failure.kind === "unavailable" && task.capability !== "research");
  const { search } = task.account.settings;
  if (!isTransient || tries >= search.tries) return undefined;
  const wait = failure.retryAfterMs ?? 1000 * search.retry_delay_s * 2 ** (tries - 1) * (1 + Math.random() / 2);
  return wait < (task.isLast ? msLeft : Math.min(msLeft, LONGEST_WAIT_WITH_OTHERS_LEFT_MS)) ? wait : undefined;
}

/**
 * One provider request: checked for privacy, rate-limited, budgeted, retried and logged. Failure may start a cooldown. Throws only
 * "cancelled".
 */
export async function attempt<Request, Reply>(
  context: SearchContext,
  task: Task<Request, Reply>,
): Promise<Attempt<Reply>> {
  const { account, capability, offer, request, native } = task;
  const ownLimitS = account.config.timeout_s ?? offer.timeoutS ?? account.settings.search.timeout_s;
  let msLeft = 1000 * Math.min(ownLimitS, task.deadlineS ?? ownLimitS);
  const started = performance.now();
  const spent = { calls: 0, usd: 0 };
  const traceOf = (status: Trace["status"], reason?: string): Trace => {
    const ms = Math.round(performance.now() - started);
    return { provider: account.name, status, ms, ...(reason && { reason }), ...(spent.calls > 0 && spent) };
  };
  const failed = (failure: Failure): Attempt<Reply> => ({ failure, trace: traceOf(failure.kind, failure.message) });
  if (isBlockedOffline(account)) return failed(new Failure("offline", "CORKBOARD_OFFLINE is set."));

  for (;;) {
    let reserved: Reserved;
    try {
      await waitForTurn(account, context.signal, task.deadlineS);
      const cooldown = spent.calls === 0 ? cooldownOf(account, capability) : undefined;
      if (cooldown?.firm) return { trace: traceOf("resting", describeCooldown(cooldown)) };
      await apiKeyOf(account);
      reserved = await reserveCall(context, task);
    } catch (error) {
      if (context.signal?.aborted) throw cancelled();
      const failure =
        codeOf(error) === "storage_failed" ? new Failure("over_budget", messageOf(error)) : asFailure(error);
      startCooldown(account, capability, failure);
      return failed(failure);
    }
    const { tighter, settle } = reserved;
    // Checked after every wait, since something may have been marked private meanwhile.
    const refusal = account.provider.local ? undefined : privacyRefusal(context, request, native);
    if (refusal) {
      settle(undefined);
      return failed(new Failure("bad_request", refusal.message));
    }
    const sent = performance.now();
    // A deadline also covers the wait for a turn and for a key.
    if (task.deadlineS) msLeft = Math.min(msLeft, 1000 * task.deadlineS - (sent - started));
    const ms = Math.max(1, Math.round(msLeft));
    const outcome = await withCall(context, { account, native: mergeFields(native, tighter), ms }, (call) =>
      offer.run(request, call),
    ).catch(asFailure);
    spent.calls++;
    spent.usd += settle(outcome);
    if (!(outcome instanceof Failure)) {
      noteRecovery(account, capability);
      return { reply: outcome, trace: traceOf("ok", tighter && `Limited to fit a cap: ${JSON.stringify(tighter)}`) };
    }
    if (context.signal?.aborted) throw cancelled();
    msLeft -= performance.now() - sent;
    const wait = backOff(task, outcome, spent.calls, msLeft);
    if (wait === undefined) {
      startCooldown(account, capability, outcome);
      return failed(outcome);
    }
    msLeft -= wait;
    await pause(wait, context.signal);
  }
}
