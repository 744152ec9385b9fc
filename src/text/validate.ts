import type { z } from "zod";
import { CorkboardError, type ErrorCode } from "../errors.ts";

type Issue = z.core.$ZodIssue;

/** For a union, zod says only "Invalid input". This reports the issues of the member whose `kind` matches. */
function withinKind(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const isAboutKind = ({ code, path }: Issue): boolean => code === "invalid_value" && path.join() === "kind";
  const wrongKinds = issue.errors.flat().filter(isAboutKind);
  if (wrongKinds.length === 0) return [issue];
  const kinds = wrongKinds.flatMap((wrong) => ("values" in wrong ? wrong.values.map(String) : []));
  const meant = issue.errors.find((branch) => !branch.some(isAboutKind));
  const found = meant ?? [{ ...issue, path: ["kind"], message: `expected one of ${kinds.join(", ")}` }];
  return found.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
}

export function describeIssues(error: z.ZodError): string {
  const all = error.issues.flatMap(withinKind);
  const issues = all.slice(0, 5).map(({ path, message }) => {
    return path.length > 0 ? `${path.join(".")}: ${message}` : message;
  });
  if (all.length > issues.length) issues.push(`and ${all.length - issues.length} more`);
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
