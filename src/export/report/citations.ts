import type { FodderSummary } from "../../board/records.ts";
import { isWebUrl } from "../../text/url.ts";
import type { Citation } from "../selection.ts";
import { italic, joinRuns, type Run } from "./blocks.ts";
import { dateInWords } from "./dates.ts";

export function fileNameOf({ url }: FodderSummary): string | undefined {
  return isWebUrl(url) ? undefined : url.replace(/^file:/, "");
}

/** Author, title, publisher and date. */
function work(source: FodderSummary): Run[] {
  const { author, title, publisher, publishedAt } = source;
  const imprint = [publisher, publishedAt ? dateInWords(publishedAt) : "no date"].filter(Boolean).join(", ");
  return [...joinRuns([author, italic(title || fileNameOf(source) || "Untitled")], ", "), ` (${imprint})`];
}

function access({ url, fetchedAt, snapshotUrl }: FodderSummary): Run[] | false {
  if (!isWebUrl(url)) return false;
  const archived = snapshotUrl !== undefined && isWebUrl(snapshotUrl) && ["archived at ", { url: snapshotUrl }];
  return joinRuns([{ url }, fetchedAt && `accessed ${dateInWords(fetchedAt)}`, archived], ", ");
}

/** The note for one statement: where it is, and then its words, so that an editor can check it from the page. */
export function footnoteFor(citations: Citation[], memoId: string): Run | undefined {
  const [first] = citations;
  if (!first) return undefined;
  const quotes = citations
    .toSorted((a, b) => a.start - b.start)
    .map(({ quote, context }) => (context ? `[context: “${quote}”]` : `“${quote}”`));
  const place = joinRuns([work(first.source), first.location, access(first.source)], ", ");
  return { footnote: [...place, `: ${quotes.join(" … ")} (${memoId})`] };
}

export function bibliographyEntry(source: FodderSummary): Run[] {
  const file = source.title && fileNameOf(source);
  const stored = file && `from the file ${file}${source.fetchedAt ? `, read ${dateInWords(source.fetchedAt)}` : ""}`;
  return [
    ...joinRuns([work(source), access(source), stored, source.licence && `licence: ${source.licence}`], ", "),
    ".",
  ];
}
