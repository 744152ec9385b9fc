import type { Block, Document } from "./document.ts";
import { imprintOf } from "./imprint.ts";

const START = /^\*{3} ?START OF (?:THE|THIS) PROJECT GUTENBERG/i;
const END = /^(?:\*{3} ?END OF (?:THE|THIS) PROJECT GUTENBERG|End of (?:the |this )?Project Gutenberg)/i;
const FIELD_END = /\s(?:Author|Editor|Translator|Illustrator|(?:Release|Posting) date|Language|Credits):.*/is;

/** Takes Project Gutenberg's header and licence off a book, and reads its header and title page. */
export function withoutGutenbergFrame(document: Document): Document {
  const blocks = document.blocks.flatMap((block, index, all) =>
    isPreformattedFrame(block, index, all) ? paragraphsOf(block) : block,
  );
  const start = blocks.slice(0, 100).findIndex(({ text }) => START.test(text));
  if (start < 0) return document;
  const end = blocks.findIndex(({ text }, index) => index > start && END.test(text));
  const header = blocks.slice(0, start).map(({ text }) => text);
  const field = (name: string): string | undefined =>
    header.map((text) => new RegExp(`^${name}:\\s*(.+)`, "ms").exec(text)?.[1]?.replace(FIELD_END, "")).find(Boolean);
  const book = blocks.slice(start + 1, end < 0 ? undefined : end);
  const imprint = imprintOf(book);
  // As in "London: John Murray, 1830". The file's own date and publisher are those of the e-book, not of the book.
  const [, publisher, date] = /([^:]+), (\d{4})\b/.exec(field("Original publication") ?? "") ?? [];
  return {
    ...document,
    publisher: publisher?.trim() ?? imprint.publisher,
    date: date ?? imprint.date,
    title: field("Title") ?? document.title,
    author: field("Author") ?? document.author,
    blocks: book,
  };
}

/** The HTML editions hold the header and the licence in a `<pre>` each. */
function isPreformattedFrame({ kind, text }: Block, index: number, all: Block[]): boolean {
  return (
    kind === "code" && (index < 3 || index >= all.length - 3) && /\*{3} ?(?:START|END) OF TH\w+ PROJECT GUT/.test(text)
  );
}

function paragraphsOf({ text }: Block): Block[] {
  return text.split(/\n\s*\n/).map((paragraph) => ({ kind: "paragraph", text: paragraph.trim().replace(/\s+/g, " ") }));
}
