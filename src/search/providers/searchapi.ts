import { withSites } from "../filters.ts";
import { at, listAt, parseJson, rowsAt, textAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { googleHits, googlePanels, relatedPanels } from "./shared/google.ts";
import { googleLanguage } from "./shared/locales.ts";
import { classifyNoCredit } from "./shared/quota.ts";

export const searchapi: Provider = {
  name: "searchapi",
  tier: "credit",
  allowance: { calls: 100 },
  key: { variables: ["SEARCHAPI_API_KEY"], parameter: "api_key" },
  modes: ["discovery", "recovery"],
  classify(reply) {
    const error = reply.status === 200 ? textAt(parseJson(reply.text), "error") : undefined;
    return /(any|no) results/i.test(error ?? "") ? "empty" : classifyNoCredit(reply);
  },
  search: {
    usd: 0.004,
    filters: ["recency", "domains", "excludeDomains", "language", "country"],
    maxCount: 10,
    paged: true,
    async run(request, call) {
      const { page, recency, country } = request;
      const fields = {
        q: withSites(request),
        page: page > 1 ? page : undefined,
        time_period: recency && `last_${recency}`,
        hl: googleLanguage(request),
        gl: country,
      };
      const reply = await call.get("https://www.searchapi.io/api/v1/search", fields, { engine: "google" });
      return {
        hits: googleHits(rowsAt(reply, "organic_results", ["search_metadata"]), "sitelinks.inline"),
        panels: [
          ...googlePanels(at(reply, "answer_box"), at(reply, "knowledge_graph")),
          ...relatedPanels(listAt(reply, "related_questions"), listAt(reply, "related_searches")),
        ],
      };
    },
  },
};
