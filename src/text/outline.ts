import { contentsPages } from "./apparatus.ts";
import { type Chapter, findChapters, type Paragraph, paragraphsOf, partOf, sectionNameOf } from "./chapters.ts";
import { oneLine } from "./printable.ts";
import type { Mark } from "./structure.ts";

/** Where a paragraph stands in its text. */
export interface Place {
  start: number;
  /** Such as "Book II, Chapter IV". */
  chapter?: string;
  heading?: string;
  /** Counted from the chapter or heading, or else from the top. Absent for a heading. */
  paragraph?: number;
  /** The number of the note that it belongs to, in a list of notes. */
  note?: string;
}

const LONGEST_LABEL = 80;
/** A chapter this long, after which the numbers skip, may hold the start of one whose heading was not recognised. */
const MAY_HIDE_A_CHAPTER = 20_000;

function isReliable(chapter: Chapter, next: Chapter | undefined): boolean {
  return !next || next.number <= chapter.number + 1 || next.start - chapter.start < MAY_HIDE_A_CHAPTER;
}

/** The paragraphs, also cut where the reader saw a heading start. */
function cutAtHeadings(text: string, headings: Mark[]): Paragraph[] {
  let next = 0;
  return paragraphsOf(text).flatMap((paragraph) => {
    const starts = [paragraph.start];
    for (; (headings[next]?.start ?? Infinity) < paragraph.end; next++) {
      const start = headings[next]?.start ?? 0;
      if (start > (starts.at(-1) ?? 0)) starts.push(start);
    }
    return starts.map((start, at) => {
      const end = starts[at + 1] ?? paragraph.end;
      return { start, end, text: text.slice(start, end).trimEnd() };
    });
  });
}

/** The place of each paragraph, from the headings that the reader saw and those that the text itself shows. */
export function outlineOf(text: string, headings: Mark[]): Place[] {
  const paragraphs = cutAtHeadings(text, headings);
  const found = findChapters(paragraphs);
  const contents = [...found.listings, ...contentsPages(paragraphs)];
  const isListed = (at: number): boolean => contents.some(({ start, end }) => start <= at && at < end);
  const chapters = found.chapters.filter(({ start }) => !isListed(start));
  const chapterAt = new Map(chapters.map((chapter, at) => [chapter.start, { chapter, next: chapters[at + 1] }]));
  const markAt = new Map(headings.map((mark) => [mark.start, mark]));
  const lastChapter = chapters.at(-1)?.start ?? 0;
  let part: string | undefined;
  let open: Omit<Place, "start" | "paragraph"> & { level?: number } = {};
  let count = 0;
  let fromTop = false;

  return paragraphs.map(({ start, text: words }, index): Place => {
    if (isListed(start)) {
      [open, fromTop] = [{}, true];
      return { start, heading: "Contents" };
    }
    const opened = chapterAt.get(start);
    const name = sectionNameOf(words);
    const newPart = partOf(words);
    // Plain text has no marked headings, and a reader takes "BOOK I. After line 21 stood…" for one.
    const mark = /^(?:book|part) [ivxlc\d]+\. /i.test(words) && !newPart ? undefined : markAt.get(start);
    const isTitle = open.chapter && !open.heading && count === 0;
    if (opened) {
      fromTop = !isReliable(opened.chapter, opened.next);
      open = fromTop ? {} : { chapter: [part, opened.chapter.label].filter(Boolean).join(", "), level: mark?.level };
    } else if (newPart) {
      [part, open, fromTop] = [newPart, { heading: mark ? oneLine(words, LONGEST_LABEL) : newPart }, false];
    } else if (isTitle && (mark || name || (words.length < 200 && !/[\p{Ll}\p{Lo}]/u.test(words)))) {
      return { start, chapter: open.chapter };
    } else if (mark || name) {
      const isBackMatter = name && start > lastChapter && !/^(?:Introduction|Conclusion)$/.test(name);
      const outranks = mark?.level !== undefined && open.level !== undefined && mark.level <= open.level;
      const heading = /^(?:The end|Finis)$/.test(name ?? "") ? "" : (name ?? oneLine(mark?.label ?? "", LONGEST_LABEL));
      open = { ...(!isBackMatter && !outranks && open), heading: heading.replace(/[.:]$/, ""), note: undefined };
      fromTop = !heading;
    } else {
      if (/notes$/i.test(open.heading ?? "")) open.note = /^\[(\d{1,4})\] /.exec(words)?.[1] ?? open.note;
      count++;
      const { chapter, heading, note } = open;
      return { start, chapter, heading, note, paragraph: fromTop ? index + 1 : count };
    }
    count = 0;
    return { start, chapter: open.chapter, heading: open.heading, paragraph: fromTop ? index + 1 : undefined };
  });
}
