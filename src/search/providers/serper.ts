import { messageOf } from "../../errors.ts";
import { withSites } from "../filters.ts";
import { at, listAt, numberAt, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { googleHits, googlePanels, relatedPanels } from "./shared/google.ts";
import { googleLanguage } from "./shared/locales.ts";

const USD_A_CREDIT = 0.001;

/** A query without quotes and operators, which free accounts may not use. What it excluded is left out. */
function plainWords(query: string): string {
  const wanted = query.replace(/(?<=^|[\s(])-(\w+:)?("[^"]*"|\S+)/g, " ");
  const bare = wanted.replace(/\b(site|filetype|ext|intitle|inurl|intext|before|after):|["“”()|*]|\b(OR|AND)\b/g, " ");
  return bare.replace(/\s+/g, " ").trim();
}

export const serper: Provider = {
  name: "serper",
  tier: "credit",
  allowance: { calls: 2500 },
  unit: "credits",
  key: { variables: ["SERPER_API_KEY"], header: "x-api-key" },
  modes: ["discovery", "recovery"],
  classify: ({ status, text }) => (status === 400 && /not enough credits/i.test(text) ? "no_credit" : undefined),
  search: {
    usd: USD_A_CREDIT,
    filters: ["recency", "domains", "excludeDomains", "language", "country", "news"],
    // The free plan refuses more.
    maxCount: 10,
    paged: true,
    async run(request, call) {
      const { count, page, recency, country, news } = request;
      const ask = (q: string): Promise<unknown> =>
        call.post(`https://google.serper.dev/${news ? "news" : "search"}`, {
          q,
          num: count,
          page: page > 1 ? page : undefined,
          tbs: recency && `qdr:${recency[0]}`,
          hl: googleLanguage(request),
          gl: country,
        });
      const query = withSites(request);
      let notHonoured: string[] | undefined;
      const reply = await ask(query).catch((error: unknown) => {
        const plain = plainWords(query);
        if (!/query pattern not allowed/i.test(messageOf(error)) || !plain || plain === query) throw error;
        notHonoured = ["operators"];
        return ask(plain);
      });
      const units = numberAt(reply, "credits");
      const panels = [
        ...googlePanels(at(reply, "answerBox"), at(reply, "knowledgeGraph")),
        ...relatedPanels(listAt(reply, "peopleAlsoAsk"), listAt(reply, "relatedSearches")),
      ];
      const hits = googleHits(rowsAt(reply, news ? "news" : "organic", ["searchParameters"]), "sitelinks");
      return { hits, panels, notHonoured, units, usd: units && units * USD_A_CREDIT };
    },
  },
};
