import type { FetchResult } from "../../scrape/batch.ts";
import type { PageReport } from "../../scrape/record.ts";
import { dollars, oneLine, plural } from "../../text/printable.ts";
import type { FetchedPage } from "../../web/page-view.ts";

const MAX_LISTED = 10;

export function missedLine({ status, url, reason, retryAt }: PageReport): string {
  return `${status}: ${oneLine(url, 300)}: ${reason}${retryAt ? ` It is tried again after ${retryAt}.` : ""}`;
}

/** Wraps page text in a tag, and escapes that tag inside it, so that the text cannot pose as corkboard's output. */
function fenced(tag: string, text: string): string {
  return `<${tag}>\n${text.trim().replace(new RegExp(`<(/?${tag})`, "gi"), "‹$1")}\n</${tag}>`;
}

function whatIsLeft({ markdown, summary, passages, nextOffset, totalChars = 0 }: FetchedPage): string | undefined {
  const size = plural(totalChars, "character");
  if (markdown === undefined && summary)
    return `That is an answer, not the page (${size}). Leave out \`prompt\` to read it.`;
  if (passages) {
    const offsets = oneLine(passages.map(({ start }) => start).join(", "), 200);
    return `${plural(passages.length, "passage")} of ${size}, at ${offsets}. Pass \`offset\` alone to read around one.`;
  }
  return nextOffset === undefined ? undefined : `More: pass offset=${nextOffset} (of ${size}).`;
}

export function renderPage(page: FetchedPage): string {
  const notes = page.notes.map((note) => `Note: ${oneLine(note, 600)}`);
  if (page.status !== "ok") return [missedLine(page), ...notes].join("\n");
  const facts = [oneLine(page.url, 300), page.author, page.date, `via ${page.via}`, page.fodderId].filter(Boolean);
  const outline = page.outline?.map(({ heading, level, offset }) => `${" ".repeat(level - 1)}${offset}: ${heading}`);
  return [
    `# ${oneLine(page.title || "Untitled", 200)}`,
    facts.join(" · "),
    ...notes,
    page.summary && fenced("summary", page.summary),
    page.markdown && fenced("page-text", page.markdown),
    outline?.length && `Outline, by offset:\n${outline.join("\n")}`,
    whatIsLeft(page),
  ]
    .filter(Boolean)
    .join("\n");
}

export function renderBatch(result: FetchResult): string {
  const { pages, fetched, blocked, failed, skipped, remaining, cancelled, spentUsd } = result;
  const lines = [
    ...pages.filter(({ status }) => status !== "ok").map(missedLine),
    ...pages.flatMap(({ url, notes }) => notes.map((note) => `${oneLine(url, 300)}: ${oneLine(note, 400)}`)),
  ];
  const others = Object.entries({ blocked, failed, skipped }).filter(([, count]) => count > 0);
  const counts = [`Fetched ${plural(fetched, "page")}`, ...others.map(([name, count]) => `${count} ${name}`)];
  const next = remaining > 0 ? "scrape again" : fetched > 0 ? "extract" : undefined;
  return [
    fetched + others.length === 0 && !cancelled ? "Nothing to fetch." : `${counts.join(", ")}.`,
    ...lines.slice(0, MAX_LISTED),
    lines.length > MAX_LISTED && `…and ${plural(lines.length - MAX_LISTED, "more line")} like these.`,
    blocked + failed > 0 && "The queue pairsBlockedByFetch says what to do about each page that could not be had.",
    cancelled && "Cancelled. What was fetched is kept.",
    `${plural(remaining, "page")} left to fetch.${next ? ` Next: ${next}.` : ""} Cost: ${dollars(spentUsd)}.`,
  ]
    .filter(Boolean)
    .join("\n");
}
