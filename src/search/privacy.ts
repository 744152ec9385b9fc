import { unescape as percentDecode } from "node:querystring";
import { revealsPrivate } from "../board/search/private.ts";
import { CorkboardError } from "../errors.ts";
import type { SearchContext } from "./context.ts";

/** Every text inside a value, and each address also as it reads when decoded. */
function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [...new Set([value, percentDecode(value)])];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The refusal for a query, or a whole request, that would tell a provider of something private on the board. */
export function privacyRefusal(
  { board }: SearchContext,
  request: unknown,
  native?: object,
): CorkboardError | undefined {
  if (!board || !revealsPrivate(board, textsIn([request, native]).join("\n"))) return undefined;
  const message = "Not sent: it names or quotes something that this board marks private. Leave that out.";
  return new CorkboardError("forbidden", message);
}
