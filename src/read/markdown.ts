import { Lexer, Parser, type Token } from "marked";
import type { Document } from "./document.ts";
import { IN } from "./html/element.ts";
import { parseHtml } from "./html/parse.ts";
import { checkCount, checkSize, LIMITS, tooLarge } from "./limits.ts";

const FRONT_MATTER = /^---[ \t]*\n((?:[\w-]+:|#)[\s\S]{0,20000}?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const FOOTNOTE_DEFINITION = /^\[\^[^\]\s]{1,40}\]: */gm;
const FOOTNOTE_MARK = /(?<=[^\s`(=/])\[\^[\w-]{1,40}\](?![*+?{/])/g;

const MARK = /[*_[`<~]/g;
const MOST_MARKS = 200;

/** marked's work on a paragraph grows with the square of its marks, so one with very many is read in pieces. */
class PiecewiseLexer extends Lexer {
  private marks = 0;

  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    let start = 0;
    let count = 0;
    for (const { index } of source.matchAll(MARK)) {
      checkCount(++this.marks, LIMITS.htmlElements, "Markdown marks");
      if (++count < MOST_MARKS) continue;
      const piece = source.slice(start, index);
      const length = piece.lastIndexOf(". ") + 1 || piece.length;
      super.inlineTokens(piece.slice(0, length), tokens);
      [start, count] = [start + length, 0];
    }
    return super.inlineTokens(source.slice(start), tokens);
  }
}

function htmlOf(markdown: string): string {
  try {
    return Parser.parse(new PiecewiseLexer({ gfm: true }).lex(markdown));
  } catch (error) {
    throw error instanceof RangeError ? tooLarge("The Markdown is nested thousands of levels deep") : error;
  }
}

export function readMarkdown(source: string): Document {
  checkSize(source.length, LIMITS.markdownBytes);
  // Lines and cells each become an element, and marked needs far more memory for one than the HTML reader does.
  checkCount(source.match(/[\n|]/g)?.length ?? 0, LIMITS.markdownParts, "lines and table cells");
  const text = source.replace(/\r\r\n|\r\n?/g, "\n");
  const [frontMatter = "", fields = ""] = FRONT_MATTER.exec(text) ?? [];
  const field = (names: string): string | undefined =>
    new RegExp(`^(?:${names}): *(\\S.*)`, "im")
      .exec(fields)?.[1]
      ?.trim()
      .replace(/^(["'])(.*)\1$/, "$2");
  const body = text
    .slice(frontMatter.length)
    .replace(FOOTNOTE_DEFINITION, "\n")
    .replace(FOOTNOTE_MARK, "")
    // Two spaces ask for a line break, but they are far more often left by an editor.
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n")
    .replace(/(?<=\p{L}-)\n(?=\p{L})/gu, "");
  const html = htmlOf(body);
  const blocks = parseHtml(html).blocks.filter(({ element }) => !(element.inside & IN.hidden));
  const heading = blocks.find(({ kind, level }) => kind === "heading" && level === 1);
  return {
    blocks,
    title: field("title") ?? heading?.text,
    author: field("author"),
    date: field("date"),
    language: field("lang|language"),
  };
}
