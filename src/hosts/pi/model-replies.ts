import type { ExtensionContext } from "@earendil-works/pi-coding-agent";
import { redact } from "../../config/secrets.ts";
import { withoutThinking } from "../../models/chat-completions.ts";
import { errorOfStatus, FILTERED, NEVER_SENT } from "../../models/failures.ts";
import { ModelError, type ModelReply } from "../../models/model.ts";
import { oneLine } from "../../text/printable.ts";

export type PiReply = Awaited<ReturnType<ExtensionContext["modelRegistry"]["complete"]>>;

/** How far a request got. pi's reply does not say. */
export interface Exchange {
  wasBuilt: boolean;
  status?: number;
  headers?: Headers;
}

// Providers' own stop reasons, which pi reports as errors.
const REFUSAL = /refusal|sensitive|safety|content_filter|guardrail|prohibited|blocklist|recitation|spii/i;
const REFUSAL_MESSAGE = /refused to complete|stopped with: sensitive/i;
const NEVER_CONNECTED = /no api key|not configured/i;

function isRefusal({ rawStopReason = "", errorMessage = "" }: PiReply): boolean {
  return REFUSAL.test(rawStopReason) || REFUSAL_MESSAGE.test(errorMessage) || FILTERED.test(errorMessage);
}

function errorFrom(reply: PiReply, { wasBuilt, status, headers }: Exchange): ModelError {
  const who = `pi's model ${reply.model}`;
  const text = reply.errorMessage ?? "it gave no reason";
  const message = `No answer from ${who}: ${oneLine(redact(text), 300)}`;
  if (reply.stopReason === "aborted" || reply.usage.totalTokens > 0) return new ModelError("lost", message);
  // Not every provider reports its response, but most start the message with its status.
  const known = status ?? Number(text.match(/^(?:[\w -]+ error \()?([45]\d\d)\b/i)?.[1]);
  if (known >= 400) return errorOfStatus(who, { status: known, headers, text }, "your login in pi");
  const neverSent = status === undefined && (NEVER_SENT.test(text) || (!wasBuilt && NEVER_CONNECTED.test(text)));
  return new ModelError(neverSent ? "rejected" : "lost", message);
}

/** Some models call the reply tool once for each document, so the lists of all the calls are joined. */
function joined(calls: Record<string, unknown>[]): Record<string, unknown> {
  const all = new Map<string, unknown>();
  for (const [key, value] of calls.flatMap((call) => Object.entries(call))) {
    const earlier = all.get(key);
    all.set(key, Array.isArray(earlier) && Array.isArray(value) ? [...earlier, ...value] : (earlier ?? value));
  }
  return Object.fromEntries(all);
}

/** Throws a `ModelError` if the request failed. A refusal is a reply, because it is charged. */
export function replyFrom(reply: PiReply, exchange: Exchange): ModelReply {
  const { stopReason, content, usage } = reply;
  const isRefused = stopReason === "error" && isRefusal(reply);
  if (!isRefused && (stopReason === "error" || stopReason === "aborted")) throw errorFrom(reply, exchange);
  const calls = content.flatMap((part) => (part.type === "toolCall" ? [part.arguments] : []));
  const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
  const { input, output, cacheRead, cacheWrite, cost } = usage;
  return {
    text: calls.length > 0 ? JSON.stringify(joined(calls)) : withoutThinking(text),
    stop: isRefused ? "refused" : stopReason === "length" ? "cut_off" : "done",
    usage: { inputTokens: input, outputTokens: output, cacheReadTokens: cacheRead, cacheWriteTokens: cacheWrite },
    usd: cost.total > 0 ? cost.total : undefined,
  };
}
