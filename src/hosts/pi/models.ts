import type { AgentToolResult, ExtensionContext } from "@earendil-works/pi-coding-agent";
import { type HostModels, type LanguageModel, ModelError, type ModelRequest } from "../../models/model.ts";
import { oneLine } from "../../text/printable.ts";

type PiModel = NonNullable<ExtensionContext["model"]>;
type PiReply = Awaited<ReturnType<ExtensionContext["modelRegistry"]["complete"]>>;
type PiUsage = NonNullable<AgentToolResult<unknown>["usage"]>;

const THINKING_LEVELS = ["minimal", "low", "medium", "high", "xhigh"] as const;
const REPLY_TOOL = "reply";

function errorFrom(reply: PiReply): ModelError {
  const said = oneLine(reply.errorMessage ?? "it gave no reason", 300);
  const message = `pi's model ${reply.model} failed: ${said}`;
  if (reply.stopReason === "aborted" || reply.usage.totalTokens > 0) return new ModelError("lost", message);
  return new ModelError(/\b(429|5\d\d)\b|overloaded|rate.?limit/i.test(said) ? "busy" : "rejected", message);
}

function contextFor({
  system,
  user,
  jsonSchema,
}: ModelRequest): Parameters<ExtensionContext["modelRegistry"]["streamSimple"]>[1] {
  const messages = [{ role: "user" as const, content: user, timestamp: Date.now() }];
  if (!jsonSchema) return { systemPrompt: system, messages };
  const constrainedSampling = { type: "json_schema", strict: "prefer" } as const;
  const tools = [
    { name: REPLY_TOOL, description: "Gives your JSON reply.", parameters: jsonSchema, constrainedSampling },
  ];
  return { systemPrompt: `${system}\n\nGive that JSON by calling the tool "${REPLY_TOOL}" once.`, messages, tools };
}

/** pi's models, called with the user's own login. `usage` totals their tokens and cost for pi's footer. */
export class PiModels implements HostModels {
  usage?: PiUsage;
  readonly #ctx: ExtensionContext;

  constructor(ctx: ExtensionContext) {
    this.#ctx = ctx;
  }

  find(id?: string, thinking?: string): LanguageModel | undefined {
    const { modelRegistry: registry, model: current } = this.#ctx;
    const model =
      id === undefined ? current : registry.getAvailable().find((m) => [m.id, `${m.provider}/${m.id}`].includes(id));
    if (!model) return undefined;
    const { input, output, cacheRead, cacheWrite } = model.cost;
    const isPriced = input + output > 0 && !registry.isUsingOAuth(model);
    return {
      id: model.id,
      price: isPriced ? { input, output, cacheRead, cacheWrite } : undefined,
      complete: (request, signal) => this.#complete(model, request, thinking, signal),
    };
  }

  async #complete(
    model: PiModel,
    request: ModelRequest,
    thinking?: string,
    signal?: AbortSignal,
  ): ReturnType<LanguageModel["complete"]> {
    const reasoning = THINKING_LEVELS.find((level) => level === thinking);
    const options = { signal, maxTokens: Math.min(request.maxTokens, model.maxTokens), reasoning, maxRetries: 0 };
    const reply = await this.#ctx.modelRegistry.streamSimple(model, contextFor(request), options).result();
    this.#count(reply.usage);
    if (reply.stopReason === "error" || reply.stopReason === "aborted") throw errorFrom(reply);
    const call = reply.content.find((part) => part.type === "toolCall");
    const { input, output, cacheRead, cacheWrite } = reply.usage;
    return {
      text: call
        ? JSON.stringify(call.arguments)
        : reply.content.map((part) => (part.type === "text" ? part.text : "")).join(""),
      stop: reply.stopReason === "length" ? "cut_off" : "done",
      usage: { inputTokens: input, outputTokens: output, cacheReadTokens: cacheRead, cacheWriteTokens: cacheWrite },
    };
  }

  #count(usage: PiUsage): void {
    const sum = this.usage;
    if (!sum) {
      this.usage = structuredClone(usage);
      return;
    }
    for (const part of ["input", "output", "cacheRead", "cacheWrite"] as const) {
      sum[part] += usage[part];
      sum.cost[part] += usage.cost[part];
    }
    sum.totalTokens += usage.totalTokens;
    sum.cost.total += usage.cost.total;
  }
}
