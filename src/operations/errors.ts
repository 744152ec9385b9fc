import { redact } from "../config/secrets.ts";
import { CorkboardError, type ErrorCode, messageOf } from "../errors.ts";

/** How a failure reaches a program. "internal" is a fault of ours. */
export function errorBody(error: unknown): { error: { code: ErrorCode | "internal"; message: string } } {
  return {
    error: { code: error instanceof CorkboardError ? error.code : "internal", message: redact(messageOf(error)) },
  };
}
