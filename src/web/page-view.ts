import { z } from "zod";
import type { Page } from "../read/read-page.ts";
import { PageReport } from "../scrape/record.ts";
import { oneLine } from "../text/printable.ts";
import { endOfPart, fewerHeadings, type Heading, headingsOf, pickExcerpts } from "./excerpts.ts";

const EXCERPT_CHARS = 6000;
const MOST_HEADINGS = 40;
const OUTLINE_SHARE = 0.2;

/** What a reader may ask of a page. */
export const viewFields = {
  mode: z.enum(["smart", "rush"]).optional().describe("smart (the default) gives Markdown; rush gives plain text."),
  objective: z.string().max(2000).optional().describe("Keep only the passages about this. Uses no model."),
  keywords: z.array(z.string().max(200)).max(50).optional().describe("Keep only the passages that hold these."),
  prompt: z.string().max(10_000).optional().describe("Have a model answer this from the page, instead of the text."),
  offset: z
    .int()
    .nonnegative()
    .optional()
    .describe("Start at this character: a `nextOffset`, or one from the outline."),
  maxChars: z.int().min(100).optional().describe("The most characters of each page."),
};
export type View = z.infer<z.ZodObject<typeof viewFields>>;

export const FetchedPage = PageReport.extend({
  markdown: z.string().optional().describe("The text, or the part of it that was asked for."),
  author: z.string().optional(),
  date: z.string().optional(),
  language: z.string().optional(),
  totalChars: z.int().optional(),
  nextOffset: z.int().optional().describe("Pass it as `offset` to read on. Absent at the end."),
  outline: z.array(z.object({ heading: z.string(), level: z.int(), offset: z.int() })).optional(),
  passages: z
    .array(z.object({ start: z.int(), end: z.int() }))
    .optional()
    .describe("Where the excerpts are."),
  summary: z.string().optional().describe("A model's or a hook's words about the page. Not evidence."),
});
/** A page's fetch report and, if it was fetched, the requested part of its text. */
export type FetchedPage = z.infer<typeof FetchedPage>;

function pageOutline(page: Page, content: string): Heading[] {
  if (content === page.markdown) {
    const headings = headingsOf(content);
    if (headings.length > 0) return headings;
  }
  let from = 0;
  const headings = headingsOf(page.markdown).flatMap((heading) => {
    const offset = `\n${content}\n`.indexOf(`\n${heading.heading}\n`, from);
    from = Math.max(from, offset + 1);
    return offset < 0 ? [] : [{ ...heading, offset }];
  });
  if (headings.length > 0) return headings;
  // With no headings, the opening words of each tenth show what lies where.
  return Array.from({ length: 9 }, (_, index) => {
    const offset = endOfPart(content, Math.floor((content.length * index) / 10), Math.ceil(content.length / 10));
    return { heading: oneLine(content.slice(offset, offset + 200), 60), level: 1, offset };
  }).filter(({ heading }) => heading !== "");
}

function outlineWithin(headings: Heading[], maxChars: number): Heading[] {
  const short = headings.map((heading) => ({ ...heading, heading: oneLine(heading.heading, 60) }));
  const size = short.reduce((sum, { heading }) => sum + heading.length + 12, 0);
  const room = Math.max(300, maxChars * OUTLINE_SHARE);
  return fewerHeadings(short, Math.min(MOST_HEADINGS, Math.ceil((short.length * room) / size)));
}

/** The requested part of a page. The result says what was left out and how to get it. */
export function pageView(report: PageReport, page: Page, view: View): FetchedPage {
  const content = view.mode === "rush" ? page.text : page.markdown;
  const { author, date, language } = page;
  const whole = { ...report, author: author && oneLine(author, 200), date, language, totalChars: content.length };
  const notes = [...report.notes];
  const start = Math.min(view.offset ?? 0, content.length);
  if (start > 0 && start === content.length) notes.push(`The page ends at offset ${content.length}.`);

  const maxChars = view.maxChars ?? content.length;
  if (view.objective?.trim() || view.keywords?.length) {
    const found = pickExcerpts(content.slice(start), view, view.maxChars ?? EXCERPT_CHARS);
    const passages = found.map((span) => ({ start: start + span.start, end: start + span.end }));
    if (passages.length > 0) {
      const markdown = passages.map((span) => content.slice(span.start, span.end)).join("\n\n[…]\n\n");
      return { ...whole, notes, markdown, passages };
    }
    notes.push("No passage matches what you asked for, so this is the page as it comes.");
  }
  const end = endOfPart(content, start, maxChars);
  const outline = start === 0 && end < content.length ? outlineWithin(pageOutline(page, content), maxChars) : undefined;
  return {
    ...whole,
    notes,
    markdown: content.slice(start, end),
    nextOffset: end < content.length ? end : undefined,
    outline,
  };
}
