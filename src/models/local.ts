import type { Settings } from "../config/settings.ts";
import { looksPrivate } from "../net/guard.ts";
import type { ModelFacts } from "./model.ts";

// A server on this machine may be a gateway to a paid service. These names give that away.
const HOSTED_NAME = /(^|[/.])(claude|gemini|grok|gpt-(?!oss)\d|o\d(-|$))|[-:]cloud$/i;

export function isLocalAddress(url: string): boolean {
  return URL.canParse(url) && looksPrivate(new URL(url).hostname);
}

/** `baseUrl`, if the model runs on this machine or network. */
export function localUrlOf(baseUrl: string, modelId: string): string | undefined {
  return isLocalAddress(baseUrl) && !HOSTED_NAME.test(modelId) ? baseUrl : undefined;
}

function endpointOf(url: string): string {
  const { protocol, hostname, port, pathname } = new URL(url);
  const host = hostname === "localhost" ? "127.0.0.1" : hostname;
  return `${protocol}//${host}:${port}${pathname.replace(/(\/v1)?\/*$/, "")}`;
}

/** Whether private sources and nodes may be sent to this model. With no model, the reader is the calling agent. */
export function mayReadPrivate({ privacy }: Settings, model?: Pick<ModelFacts, "id" | "localUrl">): boolean {
  if (privacy.send_to_models) return true;
  if (!privacy.send_to_endpoint || !model?.localUrl) return false;
  return endpointOf(model.localUrl) === endpointOf(privacy.send_to_endpoint);
}

/** A local server may share one context among the requests that it runs at once, so it gets one unless told otherwise. */
export function concurrencyFor({ llm, llmKeysSet }: Settings, model: ModelFacts): number {
  return model.localUrl && !llmKeysSet.includes("concurrency") ? 1 : llm.concurrency;
}
