// A `custom` provider that searches a MediaWiki site, such as a newsroom's own wiki.
// WIKI_URL is the folder that holds its api.php, with a final slash. WIKI_TOKEN is an optional OAuth token.
import { json } from "node:stream/consumers";

const { WIKI_URL, WIKI_TOKEN } = process.env;

async function search({ query, count }) {
  if (!WIKI_URL) return { error: { kind: "bad_request", message: "Set WIKI_URL in providers.custom.env." } };
  const fields = { action: "query", list: "search", format: "json", srsearch: query, srlimit: count };
  console.error("Searching the wiki");
  const response = await fetch(new URL(`api.php?${new URLSearchParams(fields)}`, WIKI_URL), {
    headers: WIKI_TOKEN ? { authorization: `Bearer ${WIKI_TOKEN}` } : {},
  });
  if (!response.ok) {
    const kind = { 401: "bad_key", 403: "bad_key", 429: "rate_limited" }[response.status] ?? "unavailable";
    return { error: { kind, message: `HTTP ${response.status}` } };
  }
  const reply = await response.json();
  if (reply.error) return { error: { kind: "bad_request", message: reply.error.info } };
  const hits = reply.query.search.map(({ title, snippet, timestamp }) => {
    return { url: new URL(`index.php?${new URLSearchParams({ title })}`, WIKI_URL), title, snippet, date: timestamp };
  });
  return { hits };
}

console.log(JSON.stringify(await search(await json(process.stdin))));
