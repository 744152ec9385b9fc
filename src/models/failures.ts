import { redact } from "../config/secrets.ts";
import { codeOf, messageOf } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { ModelError } from "./model.ts";

export const NEVER_SENT = /\b(offline|address_refused|ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH)\b/;
/** A service's filter declined the text. Asking again would not help. */
export const FILTERED = /content[_ ](filter|policy)/i;
// These come as 429, like a rate limit, but last until someone pays or the month ends.
const OUT_OF_CREDIT =
  /spend(ing)?[_ ]limit|usage[_ ]?limit|usage threshold|insufficient_quota|out of budget|credit balance/i;
const TOO_LONG =
  /context[_ ](size|length|window)|(prompt|input) (is )?too long|request_too_large|maximum (model|prompt) length|input token count|reduce the length/i;
const CONTEXT_SIZE = /(?:"n_ctx"\s*:|context (?:size|length)(?: is| of)?(?: only)?|tokens >)[\s(]*(\d{3,})/i;

export interface ErrorResponse {
  status: number;
  headers?: Headers;
  text: string;
}

function retryAfterMs(headers?: Headers): number | undefined {
  const value = headers?.get("retry-after") ?? "";
  const ms = /^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** Sorts an HTTP error by what the caller should do. `who` names the service, and `key` where its key is set. */
export function errorOfStatus(who: string, { status, headers, text }: ErrorResponse, key: string): ModelError {
  const detail = oneLine(redact(text), 300);
  // A gateway that gave up waiting does not know whether the work was done.
  if ([502, 504, 524].includes(status)) return new ModelError("lost", `No answer from ${who}: ${detail}`);
  if (status === 402 || OUT_OF_CREDIT.test(text)) {
    return new ModelError("rejected", `The account at ${who} has reached its spending limit: ${detail}`);
  }
  if (status === 413 || (status !== 429 && TOO_LONG.test(text))) {
    const contextTokens = Number(text.match(CONTEXT_SIZE)?.[1]) || undefined;
    return new ModelError("too_long", `The request is too long for ${who}: ${detail}`, { contextTokens });
  }
  if (status === 429 || status === 408 || (status >= 500 && status !== 501)) {
    return new ModelError("busy", `${who} is busy: ${detail}`, { retryAfterMs: retryAfterMs(headers) });
  }
  const advice = status === 401 ? ` Check ${key}.` : status === 404 ? " Check the model's name." : "";
  return new ModelError("rejected", `${who} refused the request: ${detail}${advice}`);
}

function causesOf(error: unknown): unknown[] {
  return error instanceof Error && error.cause ? [error, ...causesOf(error.cause)] : [error];
}

/** For a request that got no readable answer. Unless it surely never left, it may have been charged. */
export function errorWithoutAnswer(who: string, error: unknown): ModelError {
  const causes = causesOf(error);
  const clearest = causes.find((cause) => codeOf(cause) !== undefined) ?? error;
  const neverSent = causes.some((cause) => NEVER_SENT.test(codeOf(cause) ?? ""));
  const message = `No answer from ${who}: ${oneLine(redact(messageOf(clearest)), 300)}`;
  return new ModelError(neverSent ? "rejected" : "lost", message);
}
