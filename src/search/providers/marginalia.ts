import { linksIn, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";

export const marginalia: Provider = {
  name: "marginalia",
  tier: "free",
  key: { variables: ["MARGINALIA_API_KEY"], header: "api-key", optional: true, shared: "public" },
  rps: 1,
  smallIndex: true,
  classify: ({ status }) => (status === 503 ? "rate_limited" : undefined),
  search: {
    filters: [],
    maxCount: 100,
    async run({ query, count }, call) {
      const reply = await call.get("https://api2.marginalia-search.com/search", { query, count });
      return { hits: linksIn(rowsAt(reply, "results", ["license"]), { snippet: "description" }) };
    },
  },
};
