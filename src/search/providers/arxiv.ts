import { Failure } from "../failure.ts";
import { dateRange } from "../filters.ts";
import { mergeFields } from "../json.ts";
import type { Provider, SearchRequest } from "../provider.ts";
import { parseMarkup } from "./shared/markup.ts";

const OWN_SYNTAX = /(^|[\s(])(all|ti|au|abs|cat|co|jr|rn):\S/;

function searchQuery(request: SearchRequest): string {
  const terms = request.query.match(/"[^"]+"|[\p{L}\p{N}][\p{L}\p{M}\p{N}.'-]*/gu) ?? [];
  const words = terms.filter((term) => !/^(AND|OR|ANDNOT)$/.test(term)).map((term) => `all:${term}`);
  if (words.length === 0) throw new Failure("bad_request", "The query has no words.");
  const days = dateRange(request, "0000 TO ")?.replaceAll("-", "");
  const parts = OWN_SYNTAX.test(request.query) ? [`(${request.query})`] : words;
  return [...parts, ...(days ? [`submittedDate:[${days}2359]`] : [])].join(" AND ");
}

export const arxiv: Provider = {
  name: "arxiv",
  tier: "free",
  specialist: true,
  modes: ["research"],
  rps: 1 / 3,
  headers: { accept: "application/atom+xml" },
  classify({ status, text }) {
    const said = status === 400 && text.match(/<summary>([^<]+)</)?.[1];
    return said ? new Failure("bad_request", `HTTP 400: ${said}`) : undefined;
  },
  search: {
    filters: ["since", "until"],
    maxCount: 100,
    async run(request, call) {
      const query = mergeFields(call.native, {
        search_query: searchQuery(request),
        start: 0,
        max_results: request.count,
      });
      const xml = await call.send("https://export.arxiv.org/api/query", { query });
      const { all, text } = await parseMarkup(xml, "xml");
      // The parser forgives a reply that was cut short, which would pass for an empty one.
      const isWhole = /(<\/feed>|<feed\b[^<>]*\/>)\s*$/.test(xml.slice(-1000));
      if (!isWhole) throw new Failure("malformed", "The reply is not a whole Atom feed.");
      const hits = all("entry").map((entry) => ({
        url: text("id", entry)?.replace(/^http:(?=\/\/arxiv\.org\/)/, "https:") ?? "",
        title: text("title", entry),
        snippet: text("summary", entry),
        date: text("published", entry),
      }));
      const error = hits.find(({ url }) => url.includes("/api/errors"));
      if (error) throw new Failure("bad_request", error.snippet ?? "It refused the query.");
      return { hits };
    },
  },
};
