import { Marked } from "marked";
import type { Document } from "./document.ts";
import { IN } from "./html/element.ts";
import { parseHtml } from "./html/parse.ts";

const FRONT_MATTER = /^---[ \t]*\n((?:[\w-]+:|#)[\s\S]{0,20000}?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const FOOTNOTE_DEFINITION = /^\[\^[^\]\s]{1,40}\]: */gm;
const FOOTNOTE_MARK = /(?<=[^\s`(=/])\[\^[\w-]{1,40}\](?![*+?{/])/g;

export function readMarkdown(source: string): Document {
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
  const html = new Marked().parse(body, { async: false });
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
