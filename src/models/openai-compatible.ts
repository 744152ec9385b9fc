import { readKey } from "../config/secrets.ts";
import type { Effort } from "../config/sections/board.ts";
import type { Settings } from "../config/settings.ts";
import { CorkboardError } from "../errors.ts";
import { request as httpRequest } from "../net/client.ts";
import { oneLine } from "../text/printable.ts";
import { bodyFor, type Dialect, dialectAfter, replyFrom } from "./chat-completions.ts";
import { THINKING_TOKENS } from "./context.ts";
import { errorOfStatus, errorWithoutAnswer, FILTERED } from "./failures.ts";
import { localUrlOf } from "./local.ts";
import { type LanguageModel, ModelError, type ModelReply, type ModelRequest, NO_USAGE } from "./model.ts";
import { CEILING, claudePrice, FREE } from "./prices.ts";
import { type ListedModel, listModels, llamaContext, type Server } from "./server-models.ts";

// A model on a laptop's CPU may give only a few tokens a second.
const TIME_LIMIT_MS = { local: 60 * 60_000, hosted: 10 * 60_000 };
// For a server that does not say. Ollama's default is the local one, and it cuts a longer prompt without a word.
const ASSUMED_CONTEXT = { local: 4096, hosted: 32_768 };

async function serverAt(settings: Settings, address: string): Promise<Server> {
  const source = settings.llm.api_key?.trim();
  const headers: Server["headers"] = source ? { authorization: `Bearer ${await readKey(source, "llm.api_key")}` } : {};
  const { origin, pathname } = new URL(address);
  return { settings, baseUrl: origin + (pathname.replace(/(\/chat\/completions)?\/*$/, "") || "/v1"), headers };
}

function onlyModelOf({ baseUrl }: Server, listed: ListedModel[]): string {
  if (listed.length === 1 && listed[0]) return listed[0].id;
  const names = oneLine(listed.map(({ id }) => id).join(", "), 300);
  const problem = names ? `offers ${names}` : "lists no model. Is it running? If so";
  throw new CorkboardError("model_failed", `The server at ${baseUrl} ${problem}: name one in llm.default_model.`);
}

function completer(server: Server, id: string, effort: Effort, isLocal: boolean): LanguageModel["complete"] {
  const { settings, baseUrl } = server;
  const who = `${id} at ${new URL(baseUrl).host}`;
  const headers = { ...server.headers, "content-type": "application/json" };
  let accepted: Dialect = { format: "json_schema", limitField: "max_tokens", effort, isLocal };
  const timeoutMs = TIME_LIMIT_MS[isLocal ? "local" : "hosted"];
  const complete = async (request: ModelRequest, signal?: AbortSignal): Promise<ModelReply> => {
    const dialect = accepted;
    const body = JSON.stringify(bodyFor(id, request, dialect));
    const options = { settings, method: "POST", headers, body, signal, timeoutMs };
    const reply = await httpRequest(`${baseUrl}/chat/completions`, {
      ...options,
      purpose: "service",
      redirect: "manual",
    });
    const { status } = reply;
    const text = Buffer.from(reply.body).toString();
    if (status === 200) return replyFrom(JSON.parse(text), request);
    if (status === 400 && FILTERED.test(text)) return { text: "", stop: "refused", usage: NO_USAGE };
    const error = errorOfStatus(who, { status, headers: reply.headers, text: `${status} ${text}` }, "llm.api_key");
    const simpler = error.kind === "rejected" && dialectAfter(text, dialect);
    if (!simpler) throw error;
    // A refused request is not charged, so the same reservation covers the next.
    accepted = simpler;
    return complete(request, signal);
  };
  return (request, signal) =>
    complete(request, signal).catch((error: unknown) => {
      throw error instanceof ModelError ? error : errorWithoutAnswer(who, error);
    });
}

/** A model of the OpenAI-compatible server at `address`. With no name, the server must offer exactly one. */
export async function serverModel(
  settings: Settings,
  address: string,
  name: string | undefined,
  effort: Effort,
): Promise<LanguageModel> {
  const server = await serverAt(settings, address);
  const { context_tokens } = settings.llm;
  const listed = name && context_tokens ? [] : await listModels(server);
  const id = name ?? onlyModelOf(server, listed);
  const localUrl = localUrlOf(server.baseUrl, id);
  const place = localUrl ? "local" : "hosted";
  const reported = context_tokens ?? listed.find((model) => model.id === id)?.contextTokens;
  return {
    id,
    localUrl,
    price: claudePrice(settings, id) ?? (localUrl ? FREE : CEILING),
    contextTokens: reported ?? (localUrl ? await llamaContext(server) : undefined) ?? ASSUMED_CONTEXT[place],
    thinkingTokens: THINKING_TOKENS[effort],
    complete: completer(server, id, effort, localUrl !== undefined),
  };
}
