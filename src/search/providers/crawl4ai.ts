import { parseJson } from "../json.ts";
import type { Provider } from "../provider.ts";
import { lonePageIn, refuseRewriting } from "./shared/pages.ts";

export const crawl4ai: Provider = {
  name: "crawl4ai",
  tier: "free",
  key: { variables: ["CRAWL4AI_API_TOKEN"], optional: true },
  baseUrlVariable: "CRAWL4AI_URL",
  needs: ({ baseUrl }) => (baseUrl ? undefined : "Set CRAWL4AI_URL."),
  classify({ status, text }) {
    if (status === 401) return "bad_key";
    // It reports a page that it could not load as its own fault. A gateway in front of it would not answer in JSON.
    return [400, 500, 502, 504].includes(status) && parseJson(text) ? "page_failed" : undefined;
  },
  contents: {
    timeoutS: 60,
    async run({ url }, call) {
      refuseRewriting({ f: call.native.f === "llm" || call.native.f === "bm25" });
      return lonePageIn(await call.post("https://crawl4ai.invalid/md", { url }, { f: "fit" }), "markdown");
    },
  },
};
