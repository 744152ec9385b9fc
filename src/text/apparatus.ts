import {
  chapterOf,
  findChapters,
  isProse,
  isRunningText,
  type Paragraph,
  paragraphsOf,
  partOf,
  sectionNameOf,
} from "./chapters.ts";
import type { Span } from "./span.ts";

const CONTENTS =
  /^(?:#+ )?(?:(?:table of )?contents|(?:list of )?illustrations|inhalt(?:sverzeichnis)?|table des matières|sommaire)[.:]?$/i;
const INDEX = /^(?:#+ )?(?:(?:general |name |subject )?index(?: of \p{L}+)?|(?:personen|namen)?register)[.:]?$/iu;
const ENDS_IN_PAGE = /[\s.](?:\d{1,3}|[ivx]{1,6})$/;
const PAGE_LIST = /, \d{1,3}(?:[-–]\d{1,3})?[,;] \d{1,3}\b/;
const CREDITS = [
  /^(?:produced|prepared|transcribed|scanned|(?:this )?e-?(?:text|book) (?:was )?(?:prepared|produced)) by .*(?:proofread|gutenberg|html version|pgdp)/is,
  /^\(?(?:additional )?(?:reporting|writing|editing) by (?:[^.]|(?<=\b\p{L})\.)*\)$/iu,
  /^(?:photo(?:graph)?|image|illustration|picture)s?(?: credits?| courtesy)?: [^.]{1,80}\.?$/i,
  /^(?:copyright,? )?(?:©|\(c\)|copyright,?) ?\d{4}\b[^.]{0,80}\.?(?: all rights reserved\.?)?$/i,
  /^[^\p{Ll}]{0,40}PRINTED (?:BY|IN) [^\p{Ll}]+$/u,
];
const TITLE_AND_AUTHOR = /^[^\p{Ll}]{3,60}\. By [^\n]{3,50}$/u;
const NAME = /^(?:\(?[Ss]igned\)?,? )?[-—– ]*(?:\p{Lu}[\p{L}'’-]*(?:\. ?| |(?=["”]?$))){1,4}["”]?$/u;
const INITIALS = /^(?:\p{Lu}\. ?){2,4}["”]?$/u;
const CLOSING =
  /\b(?:yours|sincerely|faithfully|affectionate(?:ly)?|regards|servant|your \w+ friend)\b[^.!?]{0,50}[,.]?$/i;
const LONGEST_CREDIT = 400;
const LONGEST_TITLE_PAGE = 3000;

/**
 * The parts of a text that name people and say nothing of them: indexes, contents pages, credits and bare signatures.
 * In order, and never overlapping. What is in doubt is left out.
 */
export function apparatusOf(text: string): Span[] {
  const paragraphs = paragraphsOf(text);
  const { chapters, listings } = findChapters(paragraphs);
  return joined([
    ...listings,
    ...contentsPages(paragraphs),
    ...indexes(paragraphs),
    ...(chapters.length > 1 ? titlePage(paragraphs) : []),
    ...bookLists(paragraphs),
    ...paragraphs.filter(({ text }) => text.length < LONGEST_CREDIT && CREDITS.some((credit) => credit.test(text))),
    ...paragraphs.filter((paragraph, at) => isSignature(paragraph.text, paragraphs[at - 1]?.text ?? "")),
  ]);
}

function joined(spans: Span[]): Span[] {
  const all: Span[] = [];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    const last = all.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else all.push({ start, end });
  }
  return all;
}

const linesOf = (text: string): string[] => text.split(/[\r\n]+/).map((line) => line.trim());
const spanOf = (run: Span[]): Span => ({ start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 });
const titleKey = (line: string): string => line.toLowerCase().replace(/^[\d.\s]+|[^\p{L}]/gu, "");

/** Each "Contents" heading, with the entries under it. */
export function contentsPages(paragraphs: Paragraph[]): Span[] {
  const headings = [...paragraphs.keys()].filter((at) => CONTENTS.test(linesOf(paragraphs[at]?.text ?? "")[0] ?? ""));
  if (headings.length === 0) return [];
  const lastUse = new Map(paragraphs.flatMap(({ text }, at) => (text.length < 200 ? [[titleKey(text), at]] : [])));
  return headings.flatMap((from, nth) => {
    const listed = new Set<string>();
    let last = from - 1;
    // Two lines that are no entries, such as "PAGE", may stand between entries.
    for (let at = from; at <= last + 3 && at < (headings[nth + 1] ?? paragraphs.length); at++) {
      const paragraph = paragraphs[at] as Paragraph;
      const { text } = paragraph;
      const heading = chapterOf(paragraph)?.label ?? partOf(text) ?? sectionNameOf(text);
      const lines = linesOf(text).slice(at === from ? 1 : 0);
      const isEntry = (line: string): boolean =>
        ENDS_IN_PAGE.test(line) || /^chapter\b/i.test(line) || (lastUse.get(titleKey(line)) ?? 0) > at;
      const opensText = heading && at > from && paragraphs.slice(at + 1, at + 3).some((next) => isBody(next.text));
      if (isBody(text) || listed.has(heading ?? titleKey(text))) break;
      if (opensText && !paragraphs.slice(at + 1, at + 3).some((next) => sectionNameOf(next.text))) break;
      if (heading || lines.filter(isEntry).length * 2 >= lines.length) last = at;
      if (!partOf(text) && !partOf(paragraphs[at - 1]?.text ?? "")) listed.add(heading ?? titleKey(text));
      if (/^list of |consulted$/i.test(heading ?? "") && at > from) break;
    }
    const isBare = last === from && !/[\r\n]/.test(paragraphs[from]?.text ?? "");
    return last < from || isBare ? [] : [spanOf(paragraphs.slice(from, last + 1))];
  });
}

const isBody = (text: string): boolean => isProse(text) && !linesOf(text).every((line) => ENDS_IN_PAGE.test(line));

const opensIndex = (text: string): boolean => INDEX.test(linesOf(text.slice(0, 60))[0] ?? "");

function isAlphabetical(lines: string[]): boolean {
  const initials = lines.flatMap((line) => /^\P{L}?(\p{Lu})/u.exec(line.normalize("NFD"))?.[1] ?? []);
  const falls = initials.filter((initial, at) => initial < (initials[at - 1] ?? "")).length;
  return new Set(initials).size >= 3 && falls * 6 <= initials.length;
}

/** Lines in the order of the alphabet, under an "Index" heading or with lists of pages. */
function indexes(paragraphs: Paragraph[]): Span[] {
  const spans: Span[] = [];
  const hasPages = (text: string): boolean => /, \d{1,3}(?:[-–]\d{1,3})?(?:[,;]|\.?$)/m.test(text);
  const isSentence = (text: string): boolean =>
    isProse(text) &&
    /[.!?]["”’)]?$/.test(text) &&
    !/(?:[, ] ?\d{1,3}(?:[-–]\d+)?(?: (?:seq|ff?|n))?|\b[Ss]ee .{1,60})\.$/.test(text);
  for (let from = 0; from < paragraphs.length; from++) {
    const first = paragraphs[from]?.text ?? "";
    const isHeaded = opensIndex(first);
    if (!isHeaded && (!hasPages(first) || isProse(first))) continue;
    const belongs = (next: Paragraph | undefined): boolean =>
      next !== undefined &&
      !isSentence(next.text) &&
      (isHeaded ? !opensIndex(next.text) && !sectionNameOf(next.text) && !chapterOf(next) : hasPages(next.text));
    let to = from + 1;
    while (belongs(paragraphs[to])) to++;
    const run = paragraphs.slice(from, to);
    const lines = run.flatMap(({ text }) => linesOf(text)).slice(isHeaded ? 1 : 0);
    const listsPages = lines.length >= 10 && lines.filter((line) => PAGE_LIST.test(line)).length * 4 >= lines.length;
    if ((isHeaded || listsPages) && isAlphabetical(lines)) spans.push(spanOf(run));
    from = to - 1;
  }
  return spans;
}

/** What stands before a book's first section or prose, if it says whom the book is by. */
function titlePage(paragraphs: Paragraph[]): Span[] {
  const end = paragraphs.findIndex(
    (paragraph, at) =>
      paragraph.end > LONGEST_TITLE_PAGE ||
      sectionNameOf(paragraph.text) ||
      chapterOf(paragraph) ||
      (isProse(paragraph.text) && !(at === 0 && /^Produced by /.test(paragraph.text))),
  );
  const page = paragraphs.slice(0, Math.max(end, 0));
  // A dedication says something of two people.
  const isDedication = ({ text }: Paragraph): boolean => /^(?:to|for|dedicated|in memory)\b/i.test(text);
  const dedication = page.findIndex(isDedication);
  const credits = dedication < 0 ? page : page.slice(0, dedication);
  return credits.some(({ text }) => /^by\b/im.test(text)) ? [spanOf(credits)] : [];
}

/** A publisher's list of its other books. */
function bookLists(paragraphs: Paragraph[]): Span[] {
  const runs: Paragraph[][] = [[]];
  for (const paragraph of paragraphs) {
    const lines = linesOf(paragraph.text);
    const titles = lines.filter((line) => TITLE_AND_AUTHOR.test(line));
    if (titles.length >= lines.length * 0.8) runs.at(-1)?.push(paragraph);
    else if (runs.at(-1)?.length) runs.push([]);
  }
  return runs.filter((run) => run.flatMap(({ text }) => linesOf(text)).length >= 4).map(spanOf);
}

/** A name and no more, under the close of a letter. With a post or a firm beside it, it says something. */
function isSignature(text: string, before: string): boolean {
  if (text.length > 100) return false;
  const [name = "", closing, ...more] = linesOf(text).reverse();
  if (more.length > 0 || name.length > 40 || !NAME.test(name) || sectionNameOf(name)) return false;
  if (closing !== undefined) return closing.length < 40 && CLOSING.test(closing);
  return CLOSING.test(before.slice(-80)) || (INITIALS.test(name) && isRunningText(before));
}
