import type { Box, Outline } from "./classifier/outline.ts";
import { type HtmlBlock, IN, sizeOf } from "./element.ts";

const COMMENT_THREAD = /(?:^| )(?:comments|comment-?list|comments-(?:area|list|section))(?: |$)/i;
/** With less text than this before its comments, a page is a discussion. */
const SHORTEST_ARTICLE = 500;
const POINTER =
  /^(?:related|read (?:more|also|next)|also read|see also|lesen sie auch|mehr zum thema|lire aussi|leia também)\s?: ?$/i;
const SLIDE_COUNTER = /^(?:image|photo|slide) \d+ (?:of|\/) \d+$/i;

/** Readers' comments are prose that can fool the model, and must not be quoted as the article's words. */
export function dropComments({ boxes, leaves, isArticle }: Outline, kept: boolean[]): void {
  const sizeBefore = ({ first }: Box): number =>
    leaves.slice(0, first).reduce((sum, { index, block }) => sum + (kept[index] ? block.text.length : 0), 0);
  if (!isArticle) return;
  const threads = boxes.filter(({ first, end, element }) => end - first > 2 && COMMENT_THREAD.test(element.names));
  const last = threads.at(-1);
  const thread = threads.find(({ end }) => last && end >= last.end);
  if (thread && sizeBefore(thread) >= SHORTEST_ARTICLE) kept.fill(false, thread.first, thread.end);
}

/** "Read more: another headline" between two paragraphs, or a gallery's "Image 2 of 5". */
export function isInterruption({ text, spans, linkChars }: HtmlBlock): boolean {
  const start = spans?.at(0)?.start;
  if (start === undefined) return text.length < 20 && SLIDE_COUNTER.test(text);
  return start < 20 && start + linkChars >= text.length - 2 && POINTER.test(text.slice(0, start));
}

/** Drops hidden text if there is little of it. A large amount is usually tabs or pages that a script reveals. */
export function withoutHiddenFragments(blocks: HtmlBlock[]): HtmlBlock[] {
  const visible = blocks.filter(({ element }) => !(element.inside & IN.hidden));
  const hidden = sizeOf(blocks) - sizeOf(visible);
  return hidden < 1000 && hidden < sizeOf(visible) ? visible : blocks;
}

/** Pages repeat whole passages for other screen sizes, and in pull quotes. */
export function withoutRepeats(blocks: HtmlBlock[]): HtmlBlock[] {
  const seen = new Set<string>();
  return blocks.filter(
    ({ kind, text }) => kind === "row" || kind === "code" || text.length < 80 || (!seen.has(text) && seen.add(text)),
  );
}
