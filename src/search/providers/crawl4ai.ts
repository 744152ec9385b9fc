import { at, parseJson } from "../json.ts";
import type { Provider } from "../provider.ts";
import { lonePageIn } from "./shared/pages.ts";

export const crawl4ai: Provider = {
  name: "crawl4ai",
  tier: "free",
  key: { variables: ["CRAWL4AI_API_TOKEN"], optional: true },
  baseUrlVariable: "CRAWL4AI_URL",
  needs: ({ baseUrl }) => (baseUrl ? undefined : "Set CRAWL4AI_URL."),
  classify({ status, text }) {
    if (status === 401) return "bad_key";
    // A page that it could not load is reported as the server's own fault.
    return [400, 500, 502].includes(status) && at(parseJson(text), "detail") ? "page_failed" : undefined;
  },
  contents: {
    timeoutS: 60,
    async run({ url }, call) {
      return lonePageIn(await call.post("https://crawl4ai.invalid/md", { url }, { f: "fit" }), "markdown");
    },
  },
};
