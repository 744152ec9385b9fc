import { COUNT, type Contract, DATED_HIT, date, HIT, QUERY, snippet, title, url, WITH_SITES } from "./contract.ts";

const duckRow = (classes: string, href: string) => `<div class="result results_links ${classes}"><h2>
  <a class="result__a" href="${href}">The <b>cork oak</b></a></h2><a class="result__snippet">${snippet}</a></div>`;
const feed = (entries: string) =>
  `<?xml version="1.0"?><feed xmlns="http://www.w3.org/2005/Atom"><title>Query</title>${entries}</feed>`;
const toolResult = (text: string, isError = false) => ({
  jsonrpc: "2.0",
  id: 1,
  result: { content: [{ type: "text", text }], isError },
});

export const keyless: Record<string, Contract> = {
  searxng: {
    grade: "documented",
    search: {
      sent: { to: "GET https://searxng.invalid/search", fields: { q: QUERY, format: "json", pageno: 1 } },
      reply: {
        number_of_results: 0,
        results: [{ url, title, content: snippet, publishedDate: date }],
        unresponsive_engines: [["slow", "timeout"]],
      },
      read: DATED_HIT,
      empty: { body: { results: [], unresponsive_engines: [] } },
      filtered: { q: WITH_SITES, time_range: "week", language: "pt", categories: "news" },
      unconfirmed: ["categories"],
    },
    signals: [
      ["documented", "unavailable", 200, { results: [], unresponsive_engines: [["pages", "unexpected crash"]] }],
      ["documented", "bad_request", 400, { error: "No query" }],
      ["documented", "bad_request", 403, "<h1>Forbidden</h1>"],
      ["documented", "malformed", 302, "", { location: "/elsewhere" }],
      ["unconfirmed", "rate_limited", 429, "Too Many Requests"],
    ],
  },
  duckduckgo: {
    grade: "reported",
    headers: { "content-type": "application/x-www-form-urlencoded" },
    search: {
      sent: { to: "POST https://html.duckduckgo.com/html/", fields: { q: QUERY, kl: "wt-wt" } },
      reply: `<div id="links">${duckRow("web-result result--ad", "https://shop.example/")}
        ${duckRow("web-result", "https://duckduckgo.com/y.js?ad_domain=shop.example")}
        ${duckRow("web-result", `//duckduckgo.com/l/?uddg=${encodeURIComponent(url)}&amp;rut=1`)}</div>`,
      read: HIT,
      empty: {
        grade: "unconfirmed",
        body: '<div id="links"><div class="result web-result result--no-result"><div class="no-results">No results.</div></div></div>',
      },
      filtered: { q: WITH_SITES, df: "w", kl: "br-pt" },
    },
    signals: [
      ["reported", "blocked", 202, "<html></html>"],
      ["reported", "blocked", 403, "<html></html>"],
      ["reported", "blocked", 200, '<form id="challenge-form"></form>'],
    ],
  },
  exa_keyless: {
    grade: "reported",
    headers: { accept: "application/json, text/event-stream" },
    search: {
      sent: {
        to: "POST https://mcp.exa.ai/mcp",
        fields: {
          jsonrpc: "2.0",
          id: 1,
          method: "tools/call",
          params: { name: "web_search_exa", arguments: { query: QUERY, numResults: COUNT } },
        },
      },
      reply: `event: message\r\ndata: ${JSON.stringify(toolResult(`Title: ${title}\nURL: ${url}\nPublished: ${date}\nAuthor: N/A\nHighlights:\n${snippet}\n\n---\n\n`))}\r\n\r\n`,
      read: DATED_HIT,
      empty: { grade: "unconfirmed", body: toolResult("No search results found. Please try a different query.") },
    },
    signals: [
      ["reported", "rate_limited", 429, ""],
      [
        "reported",
        "rate_limited",
        200,
        { jsonrpc: "2.0", id: 1, error: { code: -32000, message: "Free rate limit hit" } },
      ],
      ["reported", "unavailable", 200, toolResult("Search error (500)", true)],
      ["unconfirmed", "malformed", 200, toolResult("Sign up to go on.")],
    ],
  },
  marginalia: {
    grade: "documented",
    headers: { "api-key": "public" },
    search: {
      sent: { to: "GET https://api2.marginalia-search.com/search", fields: { query: QUERY, count: COUNT } },
      reply: { license: "CC-BY-NC-SA 4.0", results: [{ url, title, description: snippet }] },
      read: HIT,
      empty: { body: { license: "CC-BY-NC-SA 4.0", results: [] } },
    },
    signals: [
      ["reported", "rate_limited", 503, "Slow down"],
      ["unconfirmed", "rate_limited", 429, "Slow down"],
      ["documented", "no_credit", 429, "Daily Limit Exceeded"],
      ["unconfirmed", "blocked", 401, "Unauthorized"],
    ],
  },
  wikipedia: {
    grade: "unconfirmed",
    search: {
      sent: {
        to: "GET https://en.wikipedia.org/w/api.php",
        fields: { format: "json", formatversion: 2, action: "query", list: "search", srsearch: QUERY, srlimit: COUNT },
      },
      reply: {
        query: {
          search: [
            {
              title: "Oak & cork? 100%",
              pageid: 1,
              snippet: 'Its <span class="searchmatch">bark</span> regrows.',
              timestamp: date,
            },
          ],
        },
      },
      read: { url: "https://en.wikipedia.org/wiki/Oak_%26_cork%3F_100%25", title: "Oak & cork? 100%", snippet, date },
      empty: { body: { query: { search: [] } } },
      filtered: { to: "GET https://pt.wikipedia.org/w/api.php" },
    },
    signals: [
      ["unconfirmed", "bad_request", 200, { error: { code: "badvalue", info: "Unrecognized value" } }],
      ["unconfirmed", "rate_limited", 200, { error: { code: "ratelimited", info: "Wait" } }],
      ["unconfirmed", "unavailable", 200, { error: { code: "cirrussearch-too-busy-error", info: "Busy" } }],
      ["reported", "rate_limited", 429, "", { "retry-after": "5" }],
      ["documented", "unavailable", 503, "", { "retry-after": "5" }],
    ],
  },
  openalex: {
    grade: "unconfirmed",
    search: {
      sent: { to: "GET https://api.openalex.org/works", fields: { search: QUERY, per_page: COUNT } },
      reply: {
        results: [
          {
            id: "https://openalex.org/W1",
            doi: null,
            display_name: title,
            publication_date: date,
            primary_location: { landing_page_url: url },
            abstract_inverted_index: { "regrows.": [2], Its: [0], bark: [1] },
          },
        ],
      },
      read: DATED_HIT,
      empty: { body: { meta: { count: 0 }, results: [] } },
      filtered: { filter: "language:pt" },
      dated: { filter: "from_publication_date:2024-01-31,to_publication_date:2025-03-04" },
    },
    signals: [
      ["documented", "no_credit", 429, { error: "Rate limit exceeded", message: "Daily budget spent" }],
      ["documented", "bad_request", 400, { error: "Invalid query parameters error.", message: "No wildcards" }],
      ["documented", "rate_limited", 403, { error: "Forbidden", message: "Too fast" }],
    ],
  },
  crossref: {
    grade: "unconfirmed",
    search: {
      sent: { to: "GET https://api.crossref.org/works", fields: { "query.bibliographic": QUERY, rows: COUNT } },
      reply: {
        message: {
          items: [
            {
              DOI: "10.1/x",
              URL: url,
              title: [title],
              abstract: `<jats:p>${snippet}</jats:p>`,
              issued: { "date-parts": [[2024, 5, 6]] },
            },
          ],
        },
      },
      read: DATED_HIT,
      empty: { body: { message: { items: [] } } },
      dated: { filter: "from-pub-date:2024-01-31,until-pub-date:2025-03-04" },
    },
    signals: [["reported", "rate_limited", 429, ""]],
  },
  arxiv: {
    grade: "documented",
    search: {
      sent: {
        to: "GET https://export.arxiv.org/api/query",
        fields: { search_query: "all:cork AND all:oak", start: 0, max_results: COUNT },
      },
      reply: feed(
        `<entry><id>http://arxiv.org/abs/2405.00001v1</id><title>The cork\n  oak</title><summary> ${snippet}\n</summary><published>${date}</published></entry>`,
      ),
      read: { ...DATED_HIT, url: "https://arxiv.org/abs/2405.00001v1" },
      empty: { body: feed("") },
      dated: { search_query: "all:cork AND all:oak AND submittedDate:[202401310000 TO 202503042359]" },
      unconfirmed: ["AND", "submittedDate"],
    },
    signals: [
      [
        "unconfirmed",
        "bad_request",
        200,
        feed("<entry><id>http://arxiv.org/api/errors#bad</id><summary>malformed id</summary></entry>"),
      ],
      ["documented", "bad_request", 400, feed("<entry><id>https://arxiv.org/api/errors#id</id></entry>")],
      ["unconfirmed", "malformed", 200, feed("").replace("</feed>", "")],
      ["unconfirmed", "rate_limited", 429, "Rate exceeded."],
      ["unconfirmed", "unavailable", 503, ""],
    ],
  },
  github: {
    grade: "documented",
    search: {
      sent: { to: "GET https://api.github.com/search/repositories", fields: { q: QUERY, per_page: COUNT } },
      reply: {
        total_count: 1,
        incomplete_results: false,
        items: [{ full_name: title, html_url: url, description: snippet, url: "https://api.github.com/repos/a/b" }],
      },
      read: HIT,
      empty: { body: { total_count: 0, incomplete_results: false, items: [] } },
      dated: { q: `${QUERY} created:2024-01-31..2025-03-04` },
    },
    signals: [
      ["unconfirmed", "bad_key", 401, { message: "Bad credentials" }],
      ["unconfirmed", "rate_limited", 403, { message: "API rate limit exceeded" }, { "x-ratelimit-remaining": "0" }],
      ["unconfirmed", "rate_limited", 403, { message: "Secondary rate limit" }, { "retry-after": "60" }],
      ["unconfirmed", "rate_limited", 429, { message: "API rate limit exceeded" }],
      ["documented", "bad_request", 422, { message: "Validation Failed" }],
      ["documented", "unavailable", 503, { message: "Unavailable" }],
      ["documented", "unavailable", 200, { total_count: 0, incomplete_results: true, items: [] }],
    ],
  },
};
