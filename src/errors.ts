/** The kind of a `CorkboardError`. Codes are stable across releases, so programs may switch on them. */
export type ErrorCode =
  | "invalid_input"
  | "not_found"
  | "ambiguous"
  | "conflict"
  | "too_large"
  | "unreadable"
  | "forbidden"
  | "cancelled"
  | "no_board"
  | "newer_format"
  | "damaged_board"
  | "untrusted_board"
  | "storage_failed"
  | "invalid_config"
  | "invalid_schema"
  | "schema_mismatch"
  | "quote_not_found"
  | "too_many_pairs"
  | "budget_exceeded"
  | "missing_dependency"
  | "offline"
  | "address_refused"
  | "network_failed"
  | "timed_out"
  | "search_failed"
  | "fetch_failed"
  | "model_failed";

/**
 * Thrown for every expected failure. `code` gives its kind, and the message names the cause and says what to do next.
 */
export class CorkboardError extends Error {
  override readonly name = "CorkboardError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of one of our errors, or of Node's or SQLite's. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
