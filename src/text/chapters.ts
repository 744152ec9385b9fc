import { layOut } from "./layout.ts";
import type { Span } from "./span.ts";

export interface Paragraph extends Span {
  text: string;
}

export interface Chapter extends Span {
  /** Such as "Chapter IV". */
  label: string;
  number: number;
}

const NUMBER_WORDS = `one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen twenty`.split(/\s+/);
const ROMAN: Record<string, number> = { i: 1, v: 5, x: 10, l: 50, c: 100 };
const NUMBER = String.raw`(\d{1,3}|[ivxlc]{1,8}|(?:twenty[- ])?(?:${NUMBER_WORDS.join("|")}))(?![\p{L}\p{N}]|[.,]\d)`;
const CHAPTER_WORDS = "chapter|chap|kapitel|chapitre|cap[ií]tulo|capitolo|hoofdstuk|rozdział|глава";
const CHAPTER = new RegExp(String.raw`^(?:#+ )?(${CHAPTER_WORDS})\.?\s+${NUMBER}(.*)`, "isu");
const ANY_CHAPTER = new RegExp(String.raw`(?:${CHAPTER_WORDS})\.?\s+${NUMBER}`, "iu");
const PART = new RegExp(String.raw`^(?:#+ )?(book|part|volume)\s+${NUMBER}(.*)`, "isu");
const SECTION_NAMES = `preface|foreword|prologue|introduction|conclusion|epilogue|afterword|postscript|glossary|notes
  |footnotes|endnotes|references|bibliography|acknowledge?ments|(?:table of )?contents|(?:general )?index|errata
  |appendi(?:x(?: (?:[a-z]|[ivx]+|\\d+))?|ces)|list of \\p{L}+|(?:books|works) (?:consulted|cited)|about the author
  |transcriber['’]s notes?|the end|finis`.replace(/\n */g, "");
const SECTION = new RegExp(String.raw`^(?:#+ |[\[{])?(${SECTION_NAMES})[.:]?$`, "iu");
const SMALL_WORD = /^(?:an|the|and|or|of|in|on|at|to|by|for|from|with|as|his|her|de|von|van)$/;
const LONGEST_HEADING = 250;
const LONGEST_CONTENTS_ENTRY = 700;

export function paragraphsOf(text: string): Paragraph[] {
  return layOut(text).map((runs) => {
    const [start, end] = [runs[0]?.start ?? 0, runs.at(-1)?.end ?? 0];
    return { start, end, text: text.slice(start, end) };
  });
}

/** Whether it has words in lower case, or in a script with no case, as titles and lists of names hardly do. */
export function isRunningText(text: string): boolean {
  const words = (text.slice(0, 2000).match(/\p{L}{2,}|\p{Lo}/gu) ?? []).filter((word) => !SMALL_WORD.test(word));
  const plain = words.filter((word) => !/^\p{Lu}/u.test(word)).length;
  return plain > 0 && plain * 8 >= words.length;
}

/** Whether it holds a finished sentence. */
export function isProse(text: string): boolean {
  return /[\p{Ll}\p{Lo}]\p{L}[.!?。]|\d{4}\.|[:—]$/u.test(text) && isRunningText(text);
}

function numberOf(written: string): number {
  const words = written.toLowerCase().split(/[- ]/);
  if (NUMBER_WORDS.includes(words[0] ?? "")) return words.reduce((sum, w) => sum + NUMBER_WORDS.indexOf(w) + 1, 0);
  if (/^\d/.test(written)) return Number(written);
  const digits = [...written.toLowerCase()].map((letter) => ROMAN[letter] ?? 0);
  return digits.reduce((sum, digit, at) => sum + (digit < (digits[at + 1] ?? 0) ? -digit : digit), 0);
}

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();

function labelOf(word: string, number: string): string {
  return `${capitalised(word)} ${/^[ivxlc]+$/i.test(number) ? number.toUpperCase() : capitalised(number)}`;
}

/** Reads "CHAPTER IV. At sea" as a chapter's heading, but not "Chapter 11 was their last hope." */
export function chapterOf({ start, end, text }: Paragraph): Chapter | undefined {
  const [, word, number, rest = ""] = CHAPTER.exec(text.slice(0, LONGEST_HEADING + 1)) ?? [];
  if (!word || !number || /^\p{Ll}/u.test(word) || ANY_CHAPTER.test(rest)) return undefined;
  const standsAlone = /^[.:]?[ \t]*(?:$|[\r\n])/.test(rest);
  const isTitled = /^\s?[.:—–-]/.test(rest) ? word === word.toUpperCase() || !isProse(rest) : !/\p{Ll}/u.test(rest);
  if (!standsAlone && !(isTitled && text.length <= LONGEST_HEADING)) return undefined;
  return { start, end, label: labelOf(word, number), number: numberOf(number) };
}

/** "Book II", if the paragraph is the heading of a book, part or volume. */
export function partOf(text: string): string | undefined {
  const [, word, number, rest = ""] = (text.length <= LONGEST_HEADING && PART.exec(text)) || [];
  return word && number && !/^\p{Ll}/u.test(word) && !isRunningText(rest) ? labelOf(word, number) : undefined;
}

/** "Preface", if the paragraph is the heading of a section that many books have. */
export function sectionNameOf(text: string): string | undefined {
  const name = text.length < 40 && !/^\p{Ll}/u.test(text) ? SECTION.exec(text)?.[1] : undefined;
  return name && capitalised(name).replace(/(?<=^Appendix ).+/, (letter) => letter.toUpperCase());
}

/** Tells the headings that open chapters from those that a contents page lists. */
export function findChapters(paragraphs: Paragraph[]): { chapters: Chapter[]; listings: Span[] } {
  const runs: { chapters: Chapter[]; withProse: number }[] = [];
  let sawProse = false;
  for (const paragraph of paragraphs) {
    const chapter = chapterOf(paragraph);
    if (!chapter) {
      sawProse ||= runs.length > 0 && (paragraph.text.length > LONGEST_CONTENTS_ENTRY || isProse(paragraph.text));
      continue;
    }
    const run = runs.at(-1);
    if (run && chapter.number > (run.chapters.at(-1)?.number ?? 0)) {
      run.chapters.push(chapter);
      if (sawProse) run.withProse++;
    } else runs.push({ chapters: [chapter], withProse: 0 });
    sawProse = false;
  }
  const spacing = ({ chapters }: (typeof runs)[number]): number =>
    ((chapters.at(-1)?.start ?? 0) - (chapters[0]?.start ?? 0)) / Math.max(1, chapters.length - 1);
  const widest = runs.reduce((most, run) => Math.max(most, spacing(run)), 0);
  // A contents page may sum up each chapter in a sentence, but the chapters themselves are far longer.
  const isListing = (run: (typeof runs)[number]): boolean =>
    run.chapters.length > 1 &&
    spacing(run) < LONGEST_CONTENTS_ENTRY * 2 &&
    (run.withProse === 0 || spacing(run) * 10 < widest);
  return {
    chapters: runs.flatMap((run) => (isListing(run) ? [] : run.chapters)),
    listings: runs
      .filter(isListing)
      .map(({ chapters }) => ({ start: chapters[0]?.start ?? 0, end: chapters.at(-1)?.end ?? 0 })),
  };
}
