import { setImmediate } from "node:timers/promises";
import type { Corkboard } from "../board/corkboard.ts";
import { getFodder, pageAt } from "../board/fodder-list.ts";
import { nameIndexOf } from "../board/name-index.ts";
import type { Fodder, Meta } from "../board/records.ts";
import { disputedFields } from "../board/review/disagreement.ts";
import { type CitationRow, witnessOf } from "../board/view/rows.ts";
import type { LongCallOptions } from "../progress.ts";
import { findMentions, type NameIndex } from "../text/mentions.ts";

import { isWebUrl } from "../text/url.ts";
import { type Withholder, withhold } from "../text/withhold.ts";
import type { Excerpt, ViewCitation, ViewNode, ViewSource } from "./data.ts";
import { cutExcerpt } from "./excerpts.ts";
import { groupBy } from "./group-by.ts";

const QUOTES_PER_MEMO = 24;

interface CitingMemo {
  targets: ViewNode[];
  meta: Meta;
  /** The fields on which its sources disagree. */
  disputed: string[];
  rows: CitationRow[];
}

interface PendingCitation {
  row: CitationRow;
  memo: CitingMemo;
  quoted: boolean;
  citation: ViewCitation;
}

/** Each source's best quote, then each one's second best, and so on. A source past the limit is still named. */
function pendingCitationsOf(memo: CitingMemo): PendingCitation[] {
  const counts = new Map<string, number>();
  const ranked = memo.rows.map((row) => {
    const rank = counts.get(row.fodderId) ?? 0;
    counts.set(row.fodderId, rank + 1);
    return { row, rank };
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .filter(({ rank }, at) => rank === 0 || at < QUOTES_PER_MEMO)
    .map(({ row }, at) => ({ row, memo, quoted: at < QUOTES_PER_MEMO, citation: { source: 0 } }));
}

/** Drops duplicate rows, and rows with no quote whose source is quoted in another row. */
export function distinctRows(rows: CitationRow[]): CitationRow[] {
  const quoted = new Set(rows.flatMap((row) => (row.start === null ? [] : [row.fodderId])));
  const useful = rows.filter((row) => row.start !== null || !quoted.has(row.fodderId));
  return [...groupBy(useful, (row) => `${row.fodderId}:${row.start}:${row.end}`).values()].map(([first]) => first);
}

function lastPart(path: string): string {
  return path.split(/[/\\]|^file:/).findLast(Boolean) ?? "";
}

function describeSource(fodder: Fodder, withholder: Withholder): ViewSource {
  const linkable = (url?: string): string | undefined =>
    url && isWebUrl(url) && !withholder.isNamedIn(url) ? url : undefined;
  const place = isWebUrl(fodder.url) ? new URL(fodder.url).hostname.replace(/^www\./, "") : lastPart(fodder.url);
  const origin = withholder.isNamedIn(place) ? "" : place;
  const isPath = /^(file:|~?\/\S+\/|[a-z]:\\|\\\\)/i.test(fodder.title);
  return {
    id: fodder.fodderId,
    title: withholder.text(isPath ? lastPart(fodder.title) : fodder.title) || origin || "Untitled",
    url: linkable(fodder.url),
    origin,
    author: withholder.deep(fodder.author),
    publishedAt: fodder.publishedAt,
    fetchedAt: fodder.fetchedAt?.slice(0, 10),
    snapshotUrl: linkable(fodder.snapshotUrl),
    snapshotAt: fodder.snapshotAt,
    language: fodder.language,
    private: fodder.private || undefined,
  };
}

/** Where a quote names the targets. Their full names go first, so that the matcher knows a bare surname. */
function namesIn(quote: string, targets: CitingMemo["targets"], index: NameIndex): Excerpt["names"] {
  const preface = `${targets.map(({ name }) => name).join(" and ")}.\n\n`;
  return findMentions(preface + quote, index)
    .mentions.filter(({ start, nodeIds }) => start >= preface.length && targets.some(({ id }) => nodeIds.includes(id)))
    .map(({ start, end }) => [start - preface.length, end - preface.length]);
}

/** The disputed fields where a source differs from the memo. A vaguer value ("1816" for "1816-06") does not count. */
function disagreements(said: Meta, { meta: shown, disputed }: CitingMemo): Meta | undefined {
  const fields = Object.entries(said).filter(
    ([key, value]) =>
      disputed.includes(key) &&
      value !== null &&
      (String(value).length > String(shown[key]).length || disputedFields([said, shown]).includes(key)),
  );
  return fields.length > 0 ? Object.fromEntries(fields) : undefined;
}

/** The citations of each memo, and the sources they point to. Only one source's text is in memory at a time. */
export async function gatherCitations(
  board: Corkboard,
  memos: CitingMemo[],
  options: LongCallOptions & { withholder: Withholder; wholeSources: boolean },
): Promise<{ citations: ViewCitation[][]; sources: ViewSource[] }> {
  const { withholder } = options;
  const nameIndex = nameIndexOf(board);
  const pending = memos.map(pendingCitationsOf);
  const bySource = groupBy(pending.flat(), (entry) => entry.row.fodderId);
  const sources: ViewSource[] = [];
  const witnesses = new Map<string, number>();
  for (const [fodderId, citing] of bySource) {
    if (sources.length % 100 === 99) {
      options.onProgress?.({ step: "view", done: sources.length, total: bySource.size });
      await setImmediate();
    }
    options.signal?.throwIfAborted();
    const fodder = getFodder(board, fodderId);
    const privateSpans = withholder.find(fodder.text);
    for (const { row, memo, quoted, citation } of citing) {
      citation.source = sources.length;
      citation.differs = withholder.deep(disagreements(JSON.parse(row.meta), memo));
      if (!quoted || row.start === null || row.end === null) continue;
      const parts = cutExcerpt(fodder.text, { start: row.start, end: row.end }, privateSpans);
      const names = namesIn(parts.quote, memo.targets, nameIndex);
      citation.excerpt = { ...parts, start: row.start, page: pageAt(fodder, row.start), names };
    }
    const witness = witnessOf(board, fodderId);
    if (witness && !witnesses.has(witness)) witnesses.set(witness, witnesses.size);
    sources.push({
      ...describeSource(fodder, withholder),
      witness: witnesses.get(witness ?? ""),
      text: options.wholeSources ? withhold(fodder.text, privateSpans) : undefined,
    });
  }
  return { citations: pending.map((ofMemo) => ofMemo.map((entry) => entry.citation)), sources };
}
