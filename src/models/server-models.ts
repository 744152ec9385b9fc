import { z } from "zod";
import type { Settings } from "../config/settings.ts";
import { request } from "../net/client.ts";

const TIME_LIMIT_MS = 5000;

/** An OpenAI-compatible server. */
export interface Server {
  settings: Settings;
  /** With no closing slash. */
  baseUrl: string;
  headers: Record<string, string>;
}

export interface ListedModel {
  id: string;
  contextTokens?: number;
}

const Size = z.int().positive().optional().catch(undefined);
// The context's size is not part of OpenAI's list. These are vLLM's, OpenRouter's, Groq's and llama.cpp's fields.
const ModelList = z.object({
  data: z.array(
    z.object({
      id: z.string(),
      max_model_len: Size,
      context_length: Size,
      context_window: Size,
      meta: z.object({ n_ctx: Size }).nullish(),
    }),
  ),
});
const LlamaProperties = z.object({ default_generation_settings: z.object({ n_ctx: Size }) });

/** Undefined if the server does not answer, or not in this shape. The first request for a reply reports what is wrong. */
async function getJson<Value>(
  { settings, headers }: Server,
  url: string,
  schema: z.ZodType<Value>,
): Promise<Value | undefined> {
  try {
    const { body } = await request(url, { settings, purpose: "service", headers, timeoutMs: TIME_LIMIT_MS });
    return schema.parse(JSON.parse(Buffer.from(body).toString()));
  } catch {
    return undefined;
  }
}

export async function listModels(server: Server): Promise<ListedModel[]> {
  const list = await getJson(server, `${server.baseUrl}/models`, ModelList);
  return (list?.data ?? []).map(({ id, max_model_len, context_length, context_window, meta }) => ({
    id,
    contextTokens: max_model_len ?? context_length ?? context_window ?? meta?.n_ctx,
  }));
}

/** The context that a llama.cpp server was started with. */
export async function llamaContext(server: Server): Promise<number | undefined> {
  const properties = await getJson(server, `${server.baseUrl.replace(/\/v1$/, "")}/props`, LlamaProperties);
  return properties?.default_generation_settings.n_ctx;
}
