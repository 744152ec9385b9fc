import { Failure } from "../failure.ts";
import { withSites } from "../filters.ts";
import { linksIn, listAt, rowsAt, textAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import type { Panel } from "../results.ts";

// A word that starts with one of these is a command, and "!!g" sends the query to an outside engine. Python, which
// splits the words, counts a few control characters as spaces.
const COMMAND_PREFIX = /(?<=^|[\s\p{Cc}])[!?:<]+/gu;

function panelsIn(reply: unknown): Panel[] {
  const answers = listAt(reply, "answers").map((row): Panel => {
    return { kind: "answer", text: textAt(row, "", "answer") ?? "", url: textAt(row, "url") };
  });
  const boxes = listAt(reply, "infoboxes").map((row): Panel => {
    const [title, text = "", url] = ["infobox", "content", "urls.0.url"].map((path) => textAt(row, path));
    return { kind: "knowledge", title, text, url };
  });
  return [...answers, ...boxes].filter(({ text }) => text);
}

export const searxng: Provider = {
  name: "searxng",
  tier: "free",
  baseUrlVariable: "SEARXNG_URL",
  needs: ({ baseUrl }) => (baseUrl ? undefined : "Set SEARXNG_URL."),
  classify({ status }) {
    if (status !== 403) return undefined;
    return new Failure("bad_request", 'HTTP 403: add "json" to search.formats in the instance\'s settings.yml.');
  },
  search: {
    filters: ["recency", "domains", "excludeDomains", "language", "news"],
    maxCount: 10,
    paged: true,
    async run(request, call) {
      const reply = await call.get("https://searxng.invalid/search", {
        q: withSites(request).replace(COMMAND_PREFIX, ""),
        format: "json",
        pageno: request.page,
        time_range: request.recency,
        language: request.language,
        categories: request.news ? "news" : undefined,
      });
      const hits = linksIn(rowsAt(reply, "results"), { snippet: "content", date: "publishedDate" });
      const silent = listAt(reply, "unresponsive_engines").map((row) => `${textAt(row, "0")} (${textAt(row, "1")})`);
      if (hits.length === 0 && silent.length > 0) {
        throw new Failure("unavailable", `Its engines did not answer: ${silent.join(", ")}.`);
      }
      return { hits, panels: panelsIn(reply) };
    },
  },
};
