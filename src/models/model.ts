import { CorkboardError } from "../errors.ts";

/** Dollars per million tokens. */
export interface Price {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
  /** A request with more input tokens than this costs `factor` times as much. */
  above?: { inputTokens: number; factor: number };
}

export interface ModelRequest {
  /** The same for many requests, so that services can cache it. */
  system: string;
  user: string;
  /** With it, the reply's `text` is JSON of this shape. Keep to closed objects with every property required. */
  jsonSchema?: Record<string, unknown>;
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
}

/** Requests answered later, at half the price. */
export interface BatchService {
  /** Returns the service's id for the batch. */
  submit(requests: Map<string, ModelRequest>, signal?: AbortSignal): Promise<string>;
  /** The ids of batches of this size created since then. Used to find a submission whose response was lost. */
  find(since: string, size: number, signal?: AbortSignal): Promise<string[]>;
  /** Undefined while the batch is running. A failed request maps to its error message. */
  results(serviceId: string, signal?: AbortSignal): Promise<Map<string, ModelReply | string> | undefined>;
}

export interface LanguageModel {
  id: string;
  /** Absent where the price is unknown or a subscription pays. */
  price?: Price;
  /** Makes one request, with no retry. Throws `ModelError`. */
  complete(request: ModelRequest, signal?: AbortSignal): Promise<ModelReply>;
  batches?: BatchService;
}

/** The host program's models: pi's, under the user's own login. */
export interface HostModels {
  /** The model with this id or, with none, the one in use. */
  find(id?: string, thinking?: string): LanguageModel | undefined;
}

export class ModelError extends CorkboardError {
  /** `busy`: not charged, and worth retrying. `rejected`: not charged, and final. `lost`: sent, and perhaps charged. */
  readonly kind: "busy" | "rejected" | "lost";
  readonly retryAfterMs?: number;

  constructor(kind: ModelError["kind"], message: string, retryAfterMs?: number) {
    super("model_failed", message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }
}
