import { cleanCode } from "./clean.ts";
import { type Block, type Document, rowOf } from "./document.ts";
import { quantile } from "./quantile.ts";
import { Unwrapper } from "./unwrap.ts";

const ITEM = /^(?:[-*+•‣◦] +(?=[^\s*-])|(?=\d{1,3}[.)] ))/;
const RULE = /^(?:[-=_*~] *){3,200}$/;
const LABEL = /^\p{Lu}[\p{L}.-]{0,20}(?: \p{L}{1,20})?: /u;
const SENTENCE_END = /[.!?:。！？]["'”’)\]]*$/;
const ITALICS = /(?<![\p{L}\p{N}_/@=])_(?=[^\s_])([^_]{1,2000})(?<!\s)_(?![\p{L}\p{N}_@])/gu;
/** "300_l_." is how old books write £300. */
const POUNDS = /(?<=\d)_([lsd]\.?)_(?![\p{L}\p{N}])/gu;
const CHAPTER = /^(?:CHAPTER|Chapter|BOOK|PART)\.? (?:[IVXLC]{1,8}|\d{1,3})(?:$|\n|[.:](?:\s|$))/;
const FOOTNOTE_MARK = /(?<=[\p{L}.,;:!?"'”’)])\[\d{1,3}\](?=[\s.,;:)—-]|$)/gu;
/** Lines longer than this were not wrapped to fit a screen or a page. */
const WIDEST_WRAP = 135;

type WrapTest = (line: string, next: string) => boolean;

/** As in a saved log. Cleaning would drop the escape and leave the rest. */
export function withoutColourCodes(text: string): string {
  return text.replace(/(?!\s)\p{Cc}\[[\d;]{0,40}[mK]/gu, "");
}

export function readPlainText(source: string): Document {
  // Soft hyphens at line ends must be joined before cleaning removes them.
  const text = cleanCode(source.replace(/\r\r\n/g, "\n").replace(/\u00ad *\r?\n */g, ""));
  const indented = paragraphsOf(text);
  const paragraphs = indented.map((lines) => lines.map((line) => line.trimStart()));
  const allLines = paragraphs.flat();
  const width = quantile(
    allLines.map((line) => line.length),
    0.9,
  );
  const margin = quantile(indented.flat().map(indentOf), 0.2);
  const unwrapper = new Unwrapper(allLines.join("\n"), false);
  const blocks = paragraphs.flatMap((lines, group) => {
    const isWrapped = isVerse(indented[group] ?? [], margin, width) ? () => false : wrapTest(lines, width);
    return blocksOf(lines, group, isWrapped, unwrapper);
  });
  const header = paragraphs.slice(0, 4).flat().slice(0, 20).join("\n");
  return {
    blocks,
    title: /^(?:Title|Subject): *(.+)/im.exec(header)?.[1] ?? titleLine(paragraphs),
    author: /^(?:Author|From): *(.+)/im.exec(header)?.[1],
    date: /^Date: *(.+)/im.exec(header)?.[1],
  };
}

function paragraphsOf(text: string): string[][] {
  const paragraphs: string[][] = [[]];
  for (const line of text.split("\n")) {
    const words = line.trim();
    if (words && !RULE.test(words)) paragraphs.at(-1)?.push(line.trimEnd());
    else if (paragraphs.at(-1)?.length) paragraphs.push([]);
  }
  return paragraphs.filter((lines) => lines.length > 0);
}

const indentOf = (line: string): number => line.length - line.trimStart().length;

/** Indented lines that begin with capitals, and do not all reach the right margin as indented prose does. */
function isVerse(lines: string[], margin: number, width: number): boolean {
  return (
    lines.every((line) => indentOf(line) > margin && !/^\s*\p{Ll}/u.test(line)) &&
    lines.some((line, index) => index > 0 && !isFull(lines[index - 1] ?? "", line.trimStart(), Math.max(width, 70)))
  );
}

/** Whether the next word would hardly have fitted. */
function isFull(line: string, next: string, width: number): boolean {
  return line.length + 1 + (next.indexOf(" ") + 1 || next.length) > width * 0.85;
}

function titleLine([first, second]: string[][]): string | undefined {
  const line = first?.length === 1 && second ? first[0] : undefined;
  return line && line.length <= 100 && !/[.,:;!?]$/.test(line) ? line : undefined;
}

function blocksOf(lines: string[], group: number, isWrapped: WrapTest, unwrapper: Unwrapper): Block[] {
  if (lines.length > 1 && lines.every((line) => line.includes("\t") && !/^(?:\W|\w{1,3}[.)])\t[^\t]+$/.test(line))) {
    return lines.map((line) =>
      rowOf(
        line.split("\t").map((text) => ({ text })),
        group,
      ),
    );
  }
  const isList = lines.filter((line) => ITEM.test(line)).length > 1;
  const blocks: Block[] = [];
  let text = "";
  lines.forEach((line, index) => {
    const next = lines[index + 1];
    const endsBlock = next === undefined || (isList && ITEM.test(next));
    text += endsBlock ? line : isWrapped(line, next) ? unwrapper.leadInto(line, next) : `${line}\n`;
    if (!endsBlock) return;
    const plain = text.replace(POUNDS, "$1").replace(ITALICS, "$1").replace(FOOTNOTE_MARK, "");
    const bullet = isList ? ITEM.exec(plain)?.[0] : undefined;
    if (bullet) blocks.push({ kind: "item", text: plain.slice(bullet.length), group });
    else if (bullet === "" && blocks.at(-1)?.group === group) (blocks.at(-1) as Block).text += `\n${plain}`;
    else if (isChapterTitle(plain, lines)) blocks.push({ kind: "heading", level: 2, text: plain });
    else blocks.push({ kind: "paragraph", text: plain, group: bullet === "" ? group : undefined });
    text = "";
  });
  return blocks;
}

const isChapterTitle = (text: string, lines: string[]): boolean =>
  lines.length <= 2 && text.length < 120 && CHAPTER.test(text);

const endsSentence = (line: string): boolean => SENTENCE_END.test(line.slice(-4));

function runsOn(line: string, next: string): boolean {
  return /^\p{Ll}/u.test(next) || / (?:the|of|and|to|in|by|with|a|Mrs?\.|Dr\.)$/.test(line.slice(-6));
}

/** Builds a test that tells a wrapped line from a deliberate line break. */
function wrapTest(lines: string[], documentWidth: number): WrapTest {
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const shortLines = lines.filter((line) => line.length < Math.min(longest, documentWidth) * 0.6).length;
  const isIndex = lines.length > 7 && shortLines > lines.length * 0.6;
  const isProse =
    !isIndex &&
    (endsSentence(lines.at(-1) ?? "") ||
      lines.some((line, index) => index > 0 && runsOn(lines[index - 1] ?? "", line)));
  const isOneSentenceALine = lines.length > 2 && lines.every(endsSentence);
  // Where no sentence shows, short lines may be names in a list, or verse.
  const width = isProse ? Math.min(longest, documentWidth) : Math.max(Math.min(documentWidth, 80), isIndex ? 70 : 45);
  return (line, next) => {
    if (isIndex ? /^\p{Ll}/u.test(next) : runsOn(line, next)) return true;
    if (isOneSentenceALine || (LABEL.test(next) && (LABEL.test(lines[0] ?? "") || endsSentence(line)))) return false;
    if (/[\u3000-\u9fff\uff0c]/.test(line.slice(-1))) return line.length >= Math.max(15, longest - 2) && longest < 60;
    if (isProse && line.length > width * 0.4 && !endsSentence(line)) return true;
    return line.length <= WIDEST_WRAP && isFull(line, next, width);
  };
}
