import { Failure } from "../../failure.ts";
import { errorMessageIn, linksIn, listAt, textAt } from "../../json.ts";
import type { ResultLink } from "../../provider.ts";

/** The prose of a reply, from its parts. */
export function proseOf(parts: unknown[], reply: unknown): string {
  // Read without `textAt`, which drops a part that is only a space.
  const text = parts
    .map((part) => Object(part).text)
    .filter((piece) => typeof piece === "string")
    .join("");
  if (text.trim()) return text;
  const ending = textAt(reply, "incomplete_details.reason", "stop_reason", "promptFeedback.blockReason");
  throw new Failure("malformed", errorMessageIn(reply) ?? `The reply has no text${ending ? ` (${ending})` : ""}.`);
}

/** The parts of the messages in a reply of the Responses API, which OpenAI and Perplexity share. */
export function messageParts(reply: unknown): unknown[] {
  return listAt(reply, "output", "message").flatMap((message) => listAt(message, "content"));
}

export function annotatedLinks(parts: unknown[]): ResultLink[] {
  return linksIn(parts.flatMap((part) => listAt(part, "annotations"))).filter(({ url }) => url);
}
