import type { Span } from "../text/span.ts";
import type { Excerpt } from "./data.ts";
import { withhold } from "./withhold.ts";

const CONTEXT_CHARS = 240;
// Four small letters before the stop rule out "Mr." and initials.
const SENTENCE_BREAK = /(?<=\p{Ll}{4}[.!?]["”’']?)\s+(?=["“‘']?\p{Lu})|(?<=[。！？])|\s*\n\s*\n\s*/gu;

function contextBefore(text: string, end: number): string {
  if (end <= CONTEXT_CHARS) return text.slice(0, end).trimStart();
  const window = text.slice(end - CONTEXT_CHARS, end);
  const [first] = window.matchAll(SENTENCE_BREAK);
  const sentences = first && window.slice(first.index + first[0].length);
  if (sentences && sentences.length >= CONTEXT_CHARS / 4) return sentences;
  return `…${window.replace(/^\S{0,30}\s+|^[\udc00-\udfff]/, "")}`;
}

function contextAfter(text: string, start: number): string {
  if (text.length - start <= CONTEXT_CHARS) return text.slice(start).trimEnd();
  const window = text.slice(start, start + CONTEXT_CHARS);
  const last = [...window.matchAll(SENTENCE_BREAK)].at(-1);
  if (last && last.index >= CONTEXT_CHARS / 4) return window.slice(0, last.index);
  return `${window.replace(/\s+\S{0,30}$|[\ud800-\udbff]$/, "")}…`;
}

/**
 * A quote with a little of the text around it. `secrets` are the places that name a private node: a side that comes near
 * one is left out, because the words around a name give it away, and within the quote the name is withheld.
 */
export function cutExcerpt(text: string, span: Span, secrets: Span[]): Pick<Excerpt, "before" | "quote" | "after"> {
  const isClear = (start: number, end: number): boolean => !secrets.some((it) => it.start < end && it.end > start);
  return {
    before: isClear(span.start - 2 * CONTEXT_CHARS, span.start) ? contextBefore(text, span.start) : "",
    quote: withhold(text, secrets, span),
    after: isClear(span.start, span.end + CONTEXT_CHARS) ? contextAfter(text, span.end) : "",
  };
}
