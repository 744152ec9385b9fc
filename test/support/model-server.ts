import type { ServerResponse } from "node:http";
import { vi } from "vitest";
import { type SeenRequest, sendJson, serve } from "./server.ts";

export interface ModelPrompt {
  system: string;
  user: string;
  model: string;
  maxTokens: number;
  body: Record<string, unknown>;
}

/** A reply that is more than its text. */
export class Scripted {
  readonly reply;

  constructor(reply: {
    text?: string;
    stop?: string;
    status?: number;
    headers?: Record<string, string>;
    outputTokens?: number;
    /** Close the connection with no answer. */
    hangUp?: boolean;
    toolCalls?: { name: string; input: unknown }[];
  }) {
    this.reply = reply;
  }
}

function textOf(content): string {
  return typeof content === "string"
    ? content
    : (content ?? []).map((block) => block.text ?? textOf(block.content)).join("");
}

export function promptOf(body): ModelPrompt {
  const user = textOf(body.messages.findLast((message) => message.role === "user").content);
  return { system: textOf(body.system), user, model: body.model, maxTokens: body.max_tokens, body };
}

/** A Messages API reply. Anything but a string or `Scripted` is sent as JSON text. */
export function messageFor(prompt: ModelPrompt, answer: unknown) {
  const plain = { text: typeof answer === "string" ? answer : JSON.stringify(answer) };
  const {
    text,
    stop,
    toolCalls = [],
    outputTokens,
  }: Scripted["reply"] = answer instanceof Scripted ? answer.reply : plain;
  const calls = toolCalls.map((call) => ({
    type: "tool_use",
    id: `toolu_${crypto.randomUUID().slice(0, 8)}`,
    ...call,
  }));
  return {
    id: "msg_1",
    type: "message",
    role: "assistant",
    model: prompt.model,
    content: [...(text === undefined ? [] : [{ type: "text", text }]), ...calls],
    stop_reason: stop ?? (calls.length > 0 ? "tool_use" : "end_turn"),
    usage: {
      input_tokens: Math.ceil((prompt.system.length + prompt.user.length) / 4),
      output_tokens: outputTokens ?? Math.min(prompt.maxTokens, Math.ceil(JSON.stringify([text, calls]).length / 4)),
    },
  };
}

function sendStream(response: ServerResponse, { content, stop_reason, usage, ...message }): void {
  response.writeHead(200, { "content-type": "text/event-stream" });
  const send = (type: string, data = {}) =>
    response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
  send("message_start", { message: { ...message, content: [], usage: { ...usage, output_tokens: 0 } } });
  content.forEach((block, index) => {
    const isText = block.type === "text";
    send("content_block_start", { index, content_block: isText ? { ...block, text: "" } : { ...block, input: {} } });
    const json = { type: "input_json_delta", partial_json: JSON.stringify(block.input) };
    send("content_block_delta", { index, delta: isText ? { type: "text_delta", text: block.text } : json });
    send("content_block_stop", { index });
  });
  send("message_delta", { delta: { stop_reason }, usage: { output_tokens: usage.output_tokens } });
  send("message_stop");
  response.end();
}

/** Answers one request to /v1/messages. */
export async function answerMessage(
  request: SeenRequest,
  response: ServerResponse,
  reply: (prompt: ModelPrompt) => unknown,
) {
  const prompt = promptOf(JSON.parse(request.body));
  const answer = await reply(prompt);
  if (answer instanceof Scripted && answer.reply.hangUp) return response.destroy();
  if (answer instanceof Scripted && answer.reply.status) {
    for (const [name, value] of Object.entries(answer.reply.headers ?? {})) response.setHeader(name, value);
    const error = { type: "api_error", message: answer.reply.text ?? "No." };
    return sendJson(response, { type: "error", error }, answer.reply.status);
  }
  const message = messageFor(prompt, answer);
  return prompt.body.stream ? sendStream(response, message) : sendJson(response, message);
}

/** Points this process, and those it starts, at a stand-in for Anthropic's API. */
export function useModelAt(url: string): void {
  vi.stubEnv("ANTHROPIC_BASE_URL", url);
  vi.stubEnv("ANTHROPIC_API_KEY", "sk-ant-test-key");
}

/** A stand-in for Anthropic's Messages API, in use for the rest of the test. `prompts` is what it was asked. */
export async function serveModel(reply: (prompt: ModelPrompt) => unknown) {
  const prompts: ModelPrompt[] = [];
  const server = await serve((request, response) =>
    answerMessage(request, response, (prompt) => {
      prompts.push(prompt);
      return reply(prompt);
    }),
  );
  useModelAt(server.url);
  return { ...server, prompts };
}
