import { earlierEvents, eventTopicsOf, statementToCheck, uncheckedByLink } from "../../board/claims/checks.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { storedSchema } from "../../board/schemas.ts";
import { type Entry, entryText } from "./prompt.ts";

const MAX_ENTRIES = 40;
const MAX_EARLIER = 20;

export interface CheckRequest {
  entries: Entry[];
  text: string;
}

export interface CheckPlan {
  includePrivate: boolean;
  nodeIds?: string[];
  maxChars: number;
}

/** How far the statements of one link have been asked about. */
interface Link {
  statementIds: string[];
  next: number;
  /** Of its last request. */
  last?: { topics: string; statementIds: string[] };
}

type Line = Entry & { text: string };

function lineFor(board: Corkboard, entry: Entry, includePrivate: boolean): Line[] {
  const statement = statementToCheck(board, entry.statementId, includePrivate);
  const schema = storedSchema(board, "memo")?.json;
  return statement ? [{ ...entry, text: entryText(board, statement, { schema, earlier: entry.earlier }) }] : [];
}

const charsIn = (lines: Line[]): number => lines.reduce((sum, { text }) => sum + text.length, 0);

/** A long link's latest events are those of its last request, which saves going through all of them each round. */
function earlierThan(board: Corkboard, link: Link, lines: Line[], plan: CheckPlan): string[] {
  const freshIds = lines.map(({ statementId }) => statementId);
  const topics = eventTopicsOf(board, freshIds);
  if (topics.length === 0) return [];
  const among = link.last?.topics === topics.join() ? { statementIds: link.last.statementIds } : { topics };
  const earlier = earlierEvents(board, among, plan.includePrivate, MAX_EARLIER);
  link.last = { topics: topics.join(), statementIds: [...freshIds, ...earlier] };
  return earlier;
}

/** As many of a link's next statements as fit one request, and then its earlier events. */
function nextLines(board: Corkboard, link: Link, plan: CheckPlan): Line[] {
  const lines: Line[] = [];
  const addIfRoom = (entry: Entry, maxChars: number): boolean => {
    const added = lineFor(board, entry, plan.includePrivate);
    const hasRoom = lines.length === 0 || charsIn([...lines, ...added]) <= maxChars;
    if (hasRoom) lines.push(...added);
    return hasRoom;
  };
  for (; link.next < link.statementIds.length && lines.length < MAX_ENTRIES; link.next++) {
    if (!addIfRoom({ statementId: link.statementIds[link.next] ?? "" }, plan.maxChars * 0.75)) break;
  }
  for (const statementId of earlierThan(board, link, lines, plan)) {
    if (!addIfRoom({ statementId, earlier: true }, plan.maxChars)) break;
  }
  return lines;
}

function toRequest(lines: Line[]): CheckRequest {
  const text = lines.map((line, at) => `[${at + 1}] ${line.text}`).join("\n\n");
  return { entries: lines.map(({ text, ...entry }) => entry), text };
}

function* roundOf(board: Corkboard, links: Link[], plan: CheckPlan): Generator<CheckRequest> {
  let pack: Line[] = [];
  for (const link of links) {
    const lines = nextLines(board, link, plan);
    const both = [...pack, ...lines];
    if (pack.length > 0 && (both.length > MAX_ENTRIES || charsIn(both) > plan.maxChars)) {
      yield toRequest(pack);
      pack = [];
    }
    pack.push(...lines);
  }
  if (pack.length > 0) yield toRequest(pack);
}

const uncheckedLinks = (board: Corkboard, plan: CheckPlan): Link[] =>
  uncheckedByLink(board, plan).map((statementIds) => ({ statementIds, next: 0 }));

export function firstRequest(board: Corkboard, plan: CheckPlan): CheckRequest | undefined {
  const [first] = roundOf(board, uncheckedLinks(board, plan), plan);
  return first;
}

/**
 * Rounds of requests, with several small links in each, until every statement has been asked about once. A link that is
 * too long for one request goes on in the next round, when its first events can be shown as earlier ones.
 */
export function* checkRounds(board: Corkboard, plan: CheckPlan): Generator<CheckRequest[]> {
  let links = uncheckedLinks(board, plan);
  while (links.length > 0) {
    yield [...roundOf(board, links, plan)];
    links = links.filter(({ statementIds, next }) => next < statementIds.length);
  }
}
