import { rememberSecret } from "../config/secrets.ts";
import { request } from "../net/client.ts";
import { serviceUrl, userAgent } from "../net/service.ts";
import type { Account } from "./account.ts";
import { Failure, type FailureKind, spentForToday } from "./failure.ts";
import { errorMessageIn, mergeFields, numberAt, parseJson } from "./json.ts";
import type { Call, Fields, WireReply, WireRequest } from "./provider.ts";

const MAX_REPLY_BYTES = 16 * 2 ** 20;
// The call's own signal carries the real deadline.
const NO_TIME_LIMIT_MS = 2 ** 31 - 1;
const BLOCK_PAGE = /captcha|challenge|just a moment|access denied|unusual traffic|not a (ro)?bot/i;

const DAILY_LIMIT = /\bdaily (\w+ ){0,2}(limit|quota|allowance|budget|cap)|per ?day|for today/i;

function kindOfStatus(status: number, hasKey: boolean): FailureKind | undefined {
  if (status < 300) return undefined;
  if (status === 402) return "no_credit";
  if (status === 401 || status === 403) return hasKey ? "bad_key" : "blocked";
  if (status === 429) return "rate_limited";
  if (status === 408 || status >= 500) return "unavailable";
  return status < 400 || [404, 405, 410].includes(status) ? "malformed" : "bad_request";
}

function retryAfterMs(headers: Headers, body: unknown): number | undefined {
  const header = headers.get("retry-after")?.trim();
  const seconds = header
    ? Number(header)
    : (numberAt(body, "error.retry_after_seconds") ?? numberAt(body, "retry_after_seconds"));
  if (seconds === undefined) return undefined;
  const ms = Number.isNaN(seconds) ? Date.parse(header ?? "") - Date.now() : seconds * 1000;
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

export function namesDailyLimit(text: string): boolean {
  // A message that lists every limit of a plan does not say which one was reached.
  return DAILY_LIMIT.test(text) && !/per ?(second|minute)/i.test(text);
}

function failureIn(reply: WireReply, { provider, hasKey }: Account): Failure | undefined {
  const { status, headers, text } = reply;
  const isChallenge = headers.get("cf-mitigated") === "challenge";
  const kind = isChallenge ? "blocked" : (provider.classify?.(reply) ?? kindOfStatus(status, hasKey));
  if (typeof kind !== "string") return kind;
  const body = parseJson(text);
  const said = body === undefined && !text.includes("<") ? text.trim() : errorMessageIn(body);
  const message = `HTTP ${status}${said ? `: ${said}` : ""}`;
  const waitMs = retryAfterMs(headers, body);
  const isLimit = kind === "rate_limited" || kind === "no_credit";
  if (isLimit && waitMs === undefined && namesDailyLimit(text)) return spentForToday(message);
  return new Failure(kind, message, { status, retryAfterMs: waitMs, mayBeCharged: kind === "empty" || status === 504 });
}

function encode(fields: Fields): string {
  const pairs = Object.entries(fields).filter(([, value]) => value !== undefined);
  const text = (value: unknown): string => (typeof value === "object" ? JSON.stringify(value) : String(value));
  return new URLSearchParams(pairs.map(([name, value]) => [name, text(value)])).toString();
}

function credentials({ provider, baseUrl }: Account, key: string | undefined): Pick<WireRequest, "headers" | "query"> {
  const { header, parameter, authorization } = provider.key ?? {};
  if (key && parameter) return { query: { [parameter]: key } };
  if (key) return { headers: header ? { [header]: key } : { authorization: authorization?.(key) ?? `Bearer ${key}` } };
  const { username = "", password = "" } = baseUrl ? new URL(baseUrl) : {};
  if (!username) return {};
  const login = rememberSecret(`${decodeURIComponent(username)}:${rememberSecret(decodeURIComponent(password))}`);
  return { headers: { authorization: `Basic ${Buffer.from(login).toString("base64")}` } };
}

/** For a reply that is already known not to hold results. */
export function looksLikeBlockPage(text: string): boolean {
  return /^\s*</.test(text) && BLOCK_PAGE.test(text);
}

export function jsonOf(text: string): unknown {
  const json = parseJson(text);
  if (json !== undefined) return json;
  if (looksLikeBlockPage(text)) throw new Failure("blocked", "It sent a block page.");
  throw new Failure("malformed", "The reply is not JSON.");
}

/** The HTTP methods of a `Call`. */
export function wireFor(
  account: Account,
  { key, native, signal }: Pick<Call, "key" | "native" | "signal">,
): Pick<Call, "get" | "post" | "send"> {
  const { provider, settings, baseUrl } = account;
  const send = async (url: string, { method, headers, query, json, form }: WireRequest = {}): Promise<string> => {
    const login = credentials(account, key);
    const address = serviceUrl(
      { ...settings, providers: { [provider.name]: { base_url: baseUrl } } },
      provider.name,
      url,
    );
    const parameters = encode({ ...query, ...login.query });
    const body = json ? JSON.stringify(json) : form && encode(form);
    const reply = await request(parameters ? `${address}?${parameters}` : address, {
      settings,
      purpose: "service",
      method: method ?? (body === undefined ? "GET" : "POST"),
      headers: {
        accept: "application/json",
        "user-agent": userAgent(provider.specialist ? settings.search.contact : undefined),
        ...(body !== undefined && { "content-type": `application/${json ? "json" : "x-www-form-urlencoded"}` }),
        ...provider.headers,
        ...headers,
        ...login.headers,
      },
      body,
      signal,
      timeoutMs: NO_TIME_LIMIT_MS,
      maxBytes: MAX_REPLY_BYTES,
      redirect: "manual",
    });
    const text = new TextDecoder().decode(reply.body);
    const failure = failureIn(
      { path: new URL(url).pathname, status: reply.status, headers: reply.headers, text },
      account,
    );
    if (failure) throw failure;
    return text;
  };
  return {
    send,
    get: async (url, fields, defaults) => jsonOf(await send(url, { query: mergeFields(defaults, native, fields) })),
    post: async (url, fields, defaults) => jsonOf(await send(url, { json: mergeFields(defaults, native, fields) })),
  };
}
