import type { Span } from "../text/span.ts";
import { withhold } from "../text/withhold.ts";
import type { Excerpt } from "./data.ts";

const CONTEXT_CHARS = 220;
const SHORTEST_CONTEXT = 40;
const PARAGRAPH_BREAK = /\s*\n\s*\n\s*/g;
// Four small letters before the stop rule out "Mr." and initials.
const SENTENCE_BREAK = /(?<=\p{Ll}{4}[.!?]["”’']?)\s+(?=["“‘']?\p{Lu})|(?<=[。！？])/gu;

function contextBefore(text: string, end: number): string {
  const window = text.slice(Math.max(0, end - CONTEXT_CHARS), end);
  const following = (breaks: RegExp): string[] =>
    [...window.matchAll(breaks)]
      .map((it) => window.slice(it.index + it[0].length))
      .filter((it) => it.length >= SHORTEST_CONTEXT);
  return (
    following(PARAGRAPH_BREAK).at(-1) ??
    (end <= CONTEXT_CHARS ? window.trimStart() : following(SENTENCE_BREAK)[0]) ??
    `…${window.replace(/^\S{0,30}\s+|^[\udc00-\udfff]/, "")}`
  );
}

function contextAfter(text: string, start: number): string {
  const window = text.slice(start, start + CONTEXT_CHARS);
  const preceding = (breaks: RegExp): string[] =>
    [...window.matchAll(breaks)].map((it) => window.slice(0, it.index)).filter((it) => it.length >= SHORTEST_CONTEXT);
  return (
    preceding(PARAGRAPH_BREAK)[0] ??
    (text.length - start <= CONTEXT_CHARS ? window.trimEnd() : preceding(SENTENCE_BREAK).at(-1)) ??
    `${window.replace(/\s+\S{0,30}$|[\ud800-\udbff]$/, "")}…`
  );
}

/**
 * A quote with some surrounding text. `privateSpans` are the mentions of private nodes. They are withheld within the
 * quote, and context near one is left out, because nearby words can identify it.
 */
export function cutExcerpt(
  text: string,
  span: Span,
  privateSpans: Span[],
): Required<Pick<Excerpt, "before" | "quote" | "after">> {
  const isClear = (start: number, end: number): boolean => !privateSpans.some((it) => it.start < end && it.end > start);
  return {
    before: isClear(span.start - CONTEXT_CHARS, span.end) ? contextBefore(text, span.start) : "",
    quote: withhold(text, privateSpans, span),
    after: isClear(span.start, span.end + CONTEXT_CHARS) ? contextAfter(text, span.end) : "",
  };
}
