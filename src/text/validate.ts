import type { z } from "zod";
import { CorkboardError, type ErrorCode } from "../errors.ts";

export function describeIssues(error: z.ZodError): string {
  const issues = error.issues.slice(0, 5).map(({ path, message }) => {
    return path.length > 0 ? `${path.join(".")}: ${message}` : message;
  });
  if (error.issues.length > issues.length) issues.push(`and ${error.issues.length - issues.length} more`);
  return issues.join("; ");
}

/** Parses outside data. `what` starts the error: "The node is not valid: name: …". */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  what: string,
  code: ErrorCode = "invalid_input",
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (!result.success) throw new CorkboardError(code, `${what} is not valid: ${describeIssues(result.error)}.`);
  return result.data;
}
