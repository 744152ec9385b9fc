import { z } from "zod";
import { spentForToday } from "../failure.ts";
import { at, linksIn, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";

// It refuses a query with a bar, a wildcard or "!word".
const REFUSED_SYNTAX = /[|*?!]/g;
const WordPlaces = z.record(z.string(), z.array(z.number()));

/** OpenAlex gives an abstract as an inverted index: each word with its positions. */
function abstractOf(work: unknown): string | undefined {
  const index = WordPlaces.safeParse(at(work, "abstract_inverted_index")).data ?? {};
  const words = Object.entries(index).flatMap(([word, places]) => places.map((place) => ({ word, place })));
  return (
    words
      .sort((a, b) => a.place - b.place)
      .map(({ word }) => word)
      .join(" ") || undefined
  );
}

export const openalex: Provider = {
  name: "openalex",
  tier: "free",
  key: { variables: ["OPENALEX_API_KEY"], parameter: "api_key", optional: true },
  specialist: true,
  modes: ["research"],
  rps: 5,
  classify({ status, headers }) {
    if (status === 403) return "rate_limited";
    if (status !== 429) return undefined;
    return headers.has("retry-after") ? "no_credit" : spentForToday("Today's allowance is used.");
  },
  search: {
    filters: ["since", "until", "language"],
    maxCount: 100,
    async run({ query, count, since, until, language }, call) {
      const limits = [
        call.native.filter,
        since && `from_publication_date:${since}`,
        until && `to_publication_date:${until}`,
        language && `language:${language}`,
      ];
      const filter = limits.filter(Boolean).join(",") || undefined;
      const reply = await call.get("https://api.openalex.org/works", {
        search: query.replace(REFUSED_SYNTAX, " ").replace(/\s+/g, " ").trim(),
        per_page: count,
        filter,
      });
      const works = rowsAt(reply, "results");
      const names = {
        url: "doi|primary_location.landing_page_url|id",
        title: "display_name",
        date: "publication_date",
      };
      return { hits: linksIn(works, names).map((link, index) => ({ ...link, snippet: abstractOf(works[index]) })) };
    },
  },
};
