import type { AgentToolResult, ExtensionContext } from "@earendil-works/pi-coding-agent";
import type { Effort } from "../../config/sections/board.ts";
import { REFUSES_FORMAT, responseFormat, systemWithSchema } from "../../models/chat-completions.ts";
import { THINKING_TOKENS } from "../../models/context.ts";
import type { HostModels, LanguageModel, ModelReply, ModelRequest } from "../../models/model.ts";
import { isPlainObject } from "../../text/hash.ts";
import { effortFor, factsOf, type PiModel } from "./model-facts.ts";
import { type Exchange, replyFrom } from "./model-replies.ts";

type PiContext = Parameters<ExtensionContext["modelRegistry"]["streamSimple"]>[1];
type PiUsage = NonNullable<AgentToolResult<unknown>["usage"]>;

const REPLY_TOOL = "reply";

/** A model, and how to ask it. */
interface Asking {
  model: PiModel;
  effort: Effort;
  /** How a JSON reply is asked for. A small local model seldom calls a tool, but its server can enforce a format. */
  jsonBy: "tool" | "format";
}

function contextFor(request: ModelRequest, jsonBy: Asking["jsonBy"]): PiContext {
  const { system, user, jsonSchema } = request;
  const messages = [{ role: "user" as const, content: user, timestamp: Date.now() }];
  if (!jsonSchema || jsonBy === "format") return { systemPrompt: systemWithSchema(request), messages };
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

  find(id?: string, asked: Effort = "low"): LanguageModel | undefined {
    const { modelRegistry: registry, model: current } = this.#ctx;
    // Several providers may offer one id. The model in use comes first, so that a local one is not passed over.
    const offered = id === undefined ? [] : [...(current ? [current] : []), ...registry.getAvailable()];
    const model = id === undefined ? current : offered.find((m) => [m.id, `${m.provider}/${m.id}`].includes(id));
    if (!model) return undefined;
    const effort = effortFor(model, asked);
    const facts = factsOf(registry, model, effort);
    const asking: Asking = {
      model,
      effort,
      jsonBy: facts.localUrl && model.api === "openai-completions" ? "format" : "tool",
    };
    return { ...facts, complete: (request, signal) => this.#complete(asking, request, signal) };
  }

  async #complete(asking: Asking, request: ModelRequest, signal?: AbortSignal): Promise<ModelReply> {
    const { effort, jsonBy } = asking;
    const format = jsonBy === "format" && request.jsonSchema && responseFormat(request.jsonSchema, true);
    const exchange: Exchange = { wasBuilt: false };
    const room = THINKING_TOKENS[effort];
    // pi keeps 4,096 tokens of a context spare, which leaves a small one no room to reply. The request is already sized.
    const model = { ...asking.model, contextWindow: 0 };
    const reply = await this.#ctx.modelRegistry
      .streamSimple(model, contextFor(request, jsonBy), {
        signal,
        maxTokens: request.maxTokens,
        reasoning: effort === "off" ? undefined : effort,
        ...(room > 0 && { thinkingBudgets: { minimal: room, low: room, medium: room, high: room } }),
        // A longer one costs more than was reserved.
        cacheRetention: "short",
        maxRetries: 0,
        onPayload(payload) {
          exchange.wasBuilt = true;
          return format && isPlainObject(payload) ? { ...payload, response_format: format } : undefined;
        },
        onResponse({ status, headers }) {
          Object.assign(exchange, { status, headers: new Headers(headers) });
        },
      })
      .result();
    this.#count(reply.usage);
    if (!format || (exchange.status ?? 0) < 400 || !REFUSES_FORMAT.test(reply.errorMessage ?? ""))
      return replyFrom(reply, exchange);
    asking.jsonBy = "tool";
    return this.#complete(asking, request, signal);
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
