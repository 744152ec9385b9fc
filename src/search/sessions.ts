import { z } from "zod";
import { redact } from "../config/secrets.ts";
import { wordKeys } from "../text/words.ts";
import type { SearchContext } from "./context.ts";
import { filtersIn } from "./filters.ts";
import { mergeFields, parseJson } from "./json.ts";
import { persistentLedger } from "./ledger/database.ts";
import { canonicalUrl } from "./links.ts";
import { Filters, type SearchOptions } from "./options.ts";
import type { Hit, SearchResult } from "./results.ts";

const MOST_REMEMBERED_URLS = 1000;
const MOST_TOPIC_TERMS = 6;
const FILLER = new Set(
  `a about an and are as at be by did do does for from had has have he her his how i in is it its me of on or she tell
   that the their they this to was were what when where which who whom whose why with`.split(/\s+/),
);

const State = z.object({ topic: z.array(z.string()), filters: Filters, seen: z.array(z.string()) });
type State = z.infer<typeof State>;

/** A series of related queries, stored across processes. Its first query sets the topic. */
export interface SearchSession extends State {
  key: [board: string, name: string];
}

/** What a query is about: its quoted phrases and names or, if it has none, its first few real words. */
function topicOf(query: string): string[] {
  const terms = (query.match(/"[^"]+"|\S+/g) ?? [])
    .map((term) => term.replace(/[?!,;]$/, "").replace(/['’]s$/, ""))
    .filter((term) => !/^(-|\w+:)/.test(term) && wordKeys(term).some((word) => !FILLER.has(word)));
  const names = terms.filter((term) => /^["\p{Lu}]/u.test(term));
  // One capital at the start may be only the start of a sentence.
  const hasNames = names.length > 1 || names.some((name) => name.startsWith('"') || !query.startsWith(name));
  return (hasNames ? names : terms).slice(0, MOST_TOPIC_TERMS);
}

function stored(key: SearchSession["key"]): State | undefined {
  const text = persistentLedger().value<string>("SELECT state FROM sessions WHERE board = ? AND name = ?", ...key);
  return State.safeParse(parseJson(text ?? "")).data;
}

/** The named session, with this call's filters laid over those it remembers. */
export function openSession(
  context: SearchContext,
  name: string,
  firstQuery: string,
  options: SearchOptions,
): SearchSession {
  const key: SearchSession["key"] = [context.board?.dir ?? "", name];
  const { topic = topicOf(firstQuery), filters = {}, seen = [] } = stored(key) ?? {};
  const dates =
    options.recency || options.since || options.until ? { recency: undefined, since: undefined, until: undefined } : {};
  return { key, topic, seen, filters: filtersIn(mergeFields({ ...filters, ...dates }, options)) };
}

/** A follow-up that names nothing of the topic, such as "her tutors", gets the topic in front. */
export function refine({ topic }: SearchSession, query: string): string {
  const words = new Set(wordKeys(query));
  const namesTopic = topic.flatMap(wordKeys).some((word) => !FILLER.has(word) && words.has(word));
  return namesTopic ? query : [...topic, query].join(" ");
}

/** Marks the hits that the session has shown before, and puts them last. */
export function newFirst({ seen }: SearchSession, hits: Hit[]): Hit[] {
  const isSeen = (hit: Hit): boolean => seen.includes(canonicalUrl(hit.url));
  return [...hits.filter((hit) => !isSeen(hit)), ...hits.filter(isSeen).map((hit) => ({ ...hit, seen: true }))];
}

export function saveSession(
  { key, topic, filters }: SearchSession,
  results: SearchResult[],
  mayStore: (hit: Hit) => boolean,
): void {
  const urls = results.flatMap(({ hits }) => hits.filter(mayStore).map(({ url }) => canonicalUrl(url)));
  persistentLedger().write(() => {
    const seen = [...new Set([...(stored(key)?.seen ?? []), ...urls])].slice(-MOST_REMEMBERED_URLS);
    const state = redact(JSON.stringify({ topic, filters, seen }));
    persistentLedger().run("INSERT OR REPLACE INTO sessions (board, name, state) VALUES (?, ?, ?)", ...key, state);
  });
}
