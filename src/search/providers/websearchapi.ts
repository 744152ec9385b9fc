import { linksIn, rowsAt, textAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { classifyNoCredit } from "./shared/quota.ts";

export const websearchapi: Provider = {
  name: "websearchapi",
  tier: "monthly",
  allowance: { calls: 1000 },
  unit: "credits",
  key: { variables: ["WEBSEARCHAPI_API_KEY"] },
  classify: classifyNoCredit,
  search: {
    usd: 0.004,
    filters: ["recency", "domains", "excludeDomains", "language", "country", "pageText"],
    maxCount: 20,
    async run(request, call) {
      const reply = await call.post("https://api.websearchapi.ai/ai-search", {
        query: request.query,
        maxResults: request.count,
        timeframe: request.recency,
        includeDomains: request.domains,
        excludeDomains: request.excludeDomains,
        language: request.language,
        country: request.country,
        includeContent: request.pageText,
      });
      const hits = linksIn(rowsAt(reply, "organic", ["responseTime"]), { snippet: "description", text: "content" });
      const text = textAt(reply, "answer");
      // It shortens pages to a length that it does not state.
      return {
        hits: hits.map((hit) => ({ ...hit, partialText: hit.text !== undefined })),
        panels: text ? [{ kind: "answer", text }] : [],
      };
    },
  },
};
