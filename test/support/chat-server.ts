import { type ModelPrompt, Scripted } from "./model-server.ts";
import { readPlainly } from "./reading-model.ts";
import { sendJson, serve } from "./server.ts";

interface ChatOptions {
  reply?: (prompt: ModelPrompt) => unknown;
  contextTokens?: number;
  /** The entries of /v1/models. */
  listed?: object[];
  /** vLLM refuses a prompt that leaves no room for the longest reply allowed. llama.cpp counts the prompt alone. */
  like?: "llama.cpp" | "vLLM";
}

/** A stand-in for an OpenAI-compatible server, with a token to three characters. `prompts` is what it answered. */
export async function serveChat({
  reply = readPlainly,
  contextTokens = 1e6,
  listed = [{ id: "small" }],
  like,
}: ChatOptions = {}) {
  const prompts: ModelPrompt[] = [];
  const server = await serve(async ({ url, body: json }, response) => {
    if (url.pathname === "/v1/models") return sendJson(response, { data: listed });
    if (url.pathname !== "/v1/chat/completions") return sendJson(response, {}, 404);
    const body = JSON.parse(json);
    const [system, user] = body.messages.map(({ content }) => content[0]?.text ?? content);
    const maxTokens = body.max_tokens ?? body.max_completion_tokens;
    const prompt_tokens = Math.ceil((system.length + user.length) / 3);
    if (prompt_tokens + (like === "vLLM" ? maxTokens : 0) > contextTokens) {
      const message =
        like === "vLLM"
          ? `This model's maximum context length is ${contextTokens} tokens. However, you requested more.`
          : `request (${prompt_tokens} tokens) exceeds the available context size (${contextTokens} tokens), try increasing it`;
      return sendJson(response, { error: { message } }, 400);
    }
    const prompt = { system, user, model: body.model, maxTokens, body };
    const answer = await reply(prompt);
    const plain = { text: typeof answer === "string" ? answer : JSON.stringify(answer) };
    const {
      text,
      status,
      stop = "stop",
      outputTokens,
    }: Scripted["reply"] = answer instanceof Scripted ? answer.reply : plain;
    if (status) return sendJson(response, { error: { message: text } }, status);
    prompts.push(prompt);
    const needed = outputTokens ?? Math.ceil(text.length / 3);
    const usage = { prompt_tokens, completion_tokens: Math.min(needed, maxTokens) };
    const [message, finish_reason] = [{ role: "assistant", content: text }, needed > maxTokens ? "length" : stop];
    if (!body.stream) return sendJson(response, { choices: [{ message, finish_reason }], usage });
    response.writeHead(200, { "content-type": "text/event-stream" });
    response.end(
      `data: ${JSON.stringify({ choices: [{ delta: message, finish_reason }], usage })}\n\ndata: [DONE]\n\n`,
    );
  });
  return { ...server, prompts, baseUrl: `${server.url}/v1` };
}

/** The entry in pi's models.json for such a server. */
export function piProvider(baseUrl: string, model: object) {
  return { baseUrl, api: "openai-completions", apiKey: "none", models: [model] };
}
