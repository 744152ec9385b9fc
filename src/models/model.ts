import type { Effort } from "../config/sections/board.ts";
import { CorkboardError } from "../errors.ts";

/** Dollars per million tokens. */
export interface Price {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
  /** A request with more input tokens than this costs `factor` times as much. */
  above?: { inputTokens: number; factor: number };
  /** The real price is unknown, so this is the highest that it could be. */
  isCeiling?: boolean;
}

export interface ModelRequest {
  /** The same for many requests, so that services can cache it. */
  system: string;
  user: string;
  /** With it, the reply's `text` is JSON of this shape. Keep to closed objects with every property required. */
  jsonSchema?: Record<string, unknown>;
  /** The longest reply. The gate adds room for thinking, and lowers it to fit the model's context and the caps. */
  maxTokens: number;
}

export interface TokenUsage {
  /** Not counting those read from or written to the service's cache. */
  inputTokens: number;
  outputTokens: number;
  cacheReadTokens: number;
  cacheWriteTokens: number;
}

export interface ModelReply {
  text: string;
  stop: "done" | "cut_off" | "refused";
  usage: TokenUsage;
  /** What the service says that it cost. Used in place of a ceiling. */
  usd?: number;
}

/** By request id. A failed request maps to its error message. */
export type BatchReplies = Map<string, ModelReply | string>;

/** Requests answered later, at half the price. */
export interface BatchService {
  /** Returns the service's id for the batch. Only gate.ts may call it. */
  submit(requests: Map<string, ModelRequest>, signal?: AbortSignal): Promise<string>;
  /** The ids of batches of this size created since then. Used to find a submission whose response was lost. */
  find(since: string, size: number, signal?: AbortSignal): Promise<string[]>;
  /** "gone" if the service no longer has the results. */
  results(serviceId: string, signal?: AbortSignal): Promise<BatchReplies | "running" | "gone">;
}

/** What is needed to size and price a request. */
export interface ModelFacts {
  id: string;
  /** Absent only where a subscription pays. Its tokens then count against `budget.max_tokens`. */
  price?: Price;
  /** The request and its reply together. Lowered if the server reports less. */
  contextTokens?: number;
  /** The longest reply that it can give. */
  maxReplyTokens?: number;
  /** Room to add to `maxTokens`, because thinking counts toward it. */
  thinkingTokens?: number;
  /** How many tokens beyond `maxTokens` may be billed. */
  overrunTokens?: number;
  /** Its server's address, if it runs on this machine or network. */
  localUrl?: string;
}

export interface LanguageModel extends ModelFacts {
  /** Makes one request, with no retry. Throws `ModelError`. Only gate.ts may call it. */
  complete(request: ModelRequest, signal?: AbortSignal): Promise<ModelReply>;
  batches?: BatchService;
}

/** The host program's models: pi's, under the user's own login. */
export interface HostModels {
  /** The model with this id or, with none, the one in use. The effort is low unless given. */
  find(id?: string, effort?: Effort): LanguageModel | undefined;
}

export class ModelError extends CorkboardError {
  /**
   * `busy`: not charged, and worth retrying. `rejected`: not charged, and final. `too_long`: not charged, and a shorter
   * request may fit. `lost`: sent, and perhaps charged.
   */
  readonly kind: "busy" | "rejected" | "too_long" | "lost";
  readonly retryAfterMs?: number;
  /** With `too_long`, the context's size, if the service gave it. */
  readonly contextTokens?: number;

  constructor(
    kind: ModelError["kind"],
    message: string,
    details: Pick<ModelError, "retryAfterMs" | "contextTokens"> = {},
  ) {
    super("model_failed", message);
    this.kind = kind;
    this.retryAfterMs = details.retryAfterMs;
    this.contextTokens = details.contextTokens;
  }
}

export const NO_USAGE: TokenUsage = { inputTokens: 0, outputTokens: 0, cacheReadTokens: 0, cacheWriteTokens: 0 };
