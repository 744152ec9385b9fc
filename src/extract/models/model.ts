/** Dollars per million tokens. */
export interface Price {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
}

export interface ModelRequest {
  /** The same for many requests, so that services can cache it. */
  system: string;
  user: string;
  /** With it, the reply's `text` is JSON of this shape. */
  jsonSchema?: Record<string, unknown>;
  maxTokens: number;
}

export interface Usage {
  /** Not counting those read from or written to the service's cache. */
  inputTokens: number;
  outputTokens: number;
  cacheReadTokens: number;
  cacheWriteTokens: number;
}

export interface ModelReply {
  text: string;
  stop: "done" | "cut_off" | "refused";
  usage: Usage;
}

export interface LanguageModel {
  id: string;
  /** Absent where the price is unknown or a subscription pays. */
  price?: Price;
  complete(request: ModelRequest, signal?: AbortSignal): Promise<ModelReply>;
}

/** The models of the program that hosts us: pi's, with the user's own login. */
export interface HostModels {
  /** The model with this id or, with none, the one in use. */
  find(id?: string, thinking?: string): LanguageModel | undefined;
}
