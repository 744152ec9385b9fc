import { redact } from "../config/secrets.ts";
import { CorkboardError, type ErrorCode, messageOf } from "../errors.ts";

/** An error as JSON for API, MCP and `--json` callers. The code "internal" marks an unexpected error. */
export function errorBody(error: unknown): { error: { code: ErrorCode | "internal"; message: string } } {
  return {
    error: { code: error instanceof CorkboardError ? error.code : "internal", message: redact(messageOf(error)) },
  };
}
