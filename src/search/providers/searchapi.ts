import { withSites } from "../filters.ts";
import { at, linksIn, parseJson, rowsAt, textAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { googlePanels } from "./shared/google.ts";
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
      const { page, recency, language, country } = request;
      const fields = {
        q: withSites(request),
        page: page > 1 ? page : undefined,
        time_period: recency && `last_${recency}`,
        hl: language,
        gl: country,
      };
      const reply = await call.get("https://www.searchapi.io/api/v1/search", fields, { engine: "google" });
      return {
        hits: linksIn(rowsAt(reply, "organic_results", ["search_metadata"]), { url: "link" }),
        panels: googlePanels(at(reply, "answer_box"), at(reply, "knowledge_graph")),
      };
    },
  },
};
