import { Failure, type FailureKind } from "../failure.ts";
import { dateRange, withSites } from "../filters.ts";
import { at, linksIn, mergeFields, parseJson, rowsAt, textAt } from "../json.ts";
import type { Fields, Provider, ResultLink, SearchRequest } from "../provider.ts";
import { jsonOf } from "../wire.ts";
import { braveAnswer, braveResearch } from "./brave-answers.ts";
import { listedCountry, listedLanguage } from "./shared/locales.ts";

const KINDS = new Map<string | undefined, FailureKind>([
  ["SUBSCRIPTION_TOKEN_INVALID", "bad_key"],
  ["OPTION_NOT_IN_PLAN", "bad_request"],
  ["QUOTA_LIMITED", "no_credit"],
]);

interface SearchMode {
  path: string;
  /** Whether it takes a period or dates, and gives further pages. */
  dated?: boolean;
  paged?: boolean;
  fields?(request: SearchRequest): Fields;
  hits(reply: unknown): ResultLink[];
}

const NAMES = { snippet: "description", date: "page_age" };
const plainResults = (reply: unknown): ResultLink[] => linksIn(rowsAt(reply, "results", ["type"]), NAMES);

/** Its snippets are the passages that match the query, so they are never the page. */
function passagesIn(reply: unknown): ResultLink[] {
  const links = linksIn(rowsAt(reply, "grounding.generic", ["grounding"]), { snippet: "snippets", text: "snippets" });
  const dateOf = (url: string): string | undefined => textAt(Object(at(reply, "sources"))[url], "age.1");
  return links.map((link) => ({ ...link, date: dateOf(link.url), partialText: true }));
}

const MODES: Record<string, SearchMode> = {
  web: {
    path: "web/search",
    dated: true,
    paged: true,
    fields: () => ({ text_decorations: false }),
    hits: (reply) => linksIn(rowsAt(reply, "web.results", ["query", "type", "web"]), NAMES),
  },
  news: { path: "news/search", dated: true, paged: true, hits: plainResults },
  llm_context: {
    path: "llm/context",
    dated: true,
    fields: ({ count }) => ({ maximum_number_of_urls: count }),
    hits: passagesIn,
  },
  videos: { path: "videos/search", dated: true, paged: true, hits: plainResults },
  images: { path: "images/search", hits: plainResults },
  places: {
    path: "local/place_search",
    hits: (reply) =>
      linksIn(rowsAt(reply, "results", ["type"]), {
        url: "url|provider_url",
        snippet: "postal_address.displayAddress|description",
      }),
  },
};

export const brave: Provider = {
  name: "brave",
  tier: "monthly",
  allowance: { usd: 5 },
  key: {
    variables: ["BRAVE_API_KEY", "BRAVE_SEARCH_API_KEY"],
    header: "x-subscription-token",
    separate: { capabilities: ["answer", "research"], login: "brave_answers", variable: "BRAVE_ANSWERS_API_KEY" },
  },
  modes: ["discovery", "recovery"],
  terms: "no_storing",
  classify: ({ status, text }) => (status < 400 ? undefined : KINDS.get(textAt(parseJson(text), "error.code"))),
  search: {
    usd: 0.005,
    filters: ["recency", "since", "until", "domains", "excludeDomains", "language", "country", "news"],
    refuses: (filters) => ({ country: !listedCountry(filters), language: !listedLanguage(filters) }),
    maxCount: 20,
    paged: true,
    async run(request, call) {
      const { count, page, recency, news } = request;
      const { mode: name = news ? "news" : "web", ...native } = call.native;
      const mode = Object.hasOwn(MODES, String(name)) ? MODES[String(name)] : undefined;
      if (!mode) throw new Failure("bad_request", `Its "mode" is one of ${Object.keys(MODES).join(", ")}.`);
      if (page > 1 && !mode.paged) return { hits: [], notHonoured: ["count"], usd: 0 };
      const q = withSites(request);
      if (q.length > 400 || q.split(/\s+/).length > 50) {
        throw new Failure("bad_request", "It takes 400 characters and 50 words at most.");
      }
      const freshness = recency ? `p${recency[0]}` : dateRange(request, "to");
      const query = mergeFields(native, mode.fields?.(request), {
        q,
        count,
        offset: page > 1 ? page - 1 : undefined,
        freshness: mode.dated ? freshness : undefined,
        search_lang: listedLanguage(request),
        country: listedCountry(request),
      });
      const reply = jsonOf(await call.send(`https://api.search.brave.com/res/v1/${mode.path}`, { query }));
      const dates = mode.dated ? [] : (["recency", "since", "until"] as const).filter((filter) => request[filter]);
      return { hits: mode.hits(reply), notHonoured: [...dates, ...(news && name !== "news" ? ["news"] : [])] };
    },
  },
  answer: braveAnswer,
  research: braveResearch,
};
