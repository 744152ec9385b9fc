import { linksIn, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { lonePageIn } from "./shared/pages.ts";
import { classifyNoCredit } from "./shared/quota.ts";

const API = "https://ollama.com/api";

export const ollama: Provider = {
  name: "ollama",
  tier: "free",
  key: { variables: ["OLLAMA_API_KEY"] },
  classify(reply) {
    const isAboutPage = reply.path.endsWith("/web_fetch") && [400, 404, 422].includes(reply.status);
    return isAboutPage ? "page_failed" : classifyNoCredit(reply);
  },
  search: {
    filters: [],
    maxCount: 10,
    async run({ query, count }, call) {
      const reply = await call.post(`${API}/web_search`, { query, max_results: count });
      return { hits: linksIn(rowsAt(reply, "results"), { snippet: "content" }) };
    },
  },
  contents: {
    run: async ({ url }, call) => lonePageIn(await call.post(`${API}/web_fetch`, { url }), "content"),
  },
};
