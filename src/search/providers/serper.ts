import { withSites } from "../filters.ts";
import { at, linksIn, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { googlePanels } from "./shared/google.ts";

export const serper: Provider = {
  name: "serper",
  tier: "credit",
  allowance: { calls: 2500 },
  unit: "credits",
  key: { variables: ["SERPER_API_KEY"], header: "x-api-key" },
  modes: ["discovery", "recovery"],
  classify: ({ status, text }) => (status === 400 && /not enough credits/i.test(text) ? "no_credit" : undefined),
  search: {
    usd: 0.001,
    filters: ["recency", "domains", "excludeDomains", "language", "country", "news"],
    // The free plan refuses more.
    maxCount: 10,
    paged: true,
    async run(request, call) {
      const { count, page, recency, language, country, news } = request;
      const reply = await call.post(`https://google.serper.dev/${news ? "news" : "search"}`, {
        q: withSites(request),
        num: count,
        page: page > 1 ? page : undefined,
        tbs: recency && `qdr:${recency[0]}`,
        hl: language,
        gl: country,
      });
      return {
        hits: linksIn(rowsAt(reply, news ? "news" : "organic", ["searchParameters"]), { url: "link" }),
        panels: googlePanels(at(reply, "answerBox"), at(reply, "knowledgeGraph")),
      };
    },
  },
};
