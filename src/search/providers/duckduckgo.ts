import { Failure } from "../failure.ts";
import { withSites } from "../filters.ts";
import { mergeFields } from "../json.ts";
import type { Link, Provider } from "../provider.ts";
import { parseMarkup } from "./shared/markup.ts";

const PAGE = "https://html.duckduckgo.com/html/";
const MAX_QUERY_CHARS = 499;
// "!g" and a leading backslash redirect to another site.
const REDIRECTING_PREFIX = /(?<=^|\s)[!\\]+/g;
const IRREGULAR_REGIONS: Record<string, string> = { gb: "uk-en", in: "in-en", jp: "jp-jp", kr: "kr-kr", no: "no-no" };

function regionOf(country: string | undefined): string {
  if (!country) return "wt-wt";
  return IRREGULAR_REGIONS[country] ?? `${country}-${new Intl.Locale(`und-${country}`).maximize().language}`;
}

/** Where a link leads, once out of DuckDuckGo's own redirect. Its other addresses are adverts. */
function targetOf(href: string | undefined): string {
  if (!href || !URL.canParse(href, PAGE)) return "";
  const { hostname, pathname, searchParams } = new URL(href, PAGE);
  if (!/(^|\.)duckduckgo\.com$/.test(hostname)) return href;
  if (pathname === "/l/") return targetOf(searchParams.get("uddg") ?? undefined);
  return pathname === "/y.js" ? "" : href;
}

async function hitsIn(html: string): Promise<Link[]> {
  const { all, text } = await parseMarkup(html, "html");
  if (all("#challenge-form").length > 0) throw new Failure("blocked", "It asks for a captcha.");
  const adverts = all(".result--ad");
  const hits = all(".web-result")
    .filter((row) => !adverts.includes(row))
    .map((row) => ({
      url: targetOf(all(".result__a", row)[0]?.attribs.href),
      title: text(".result__a", row),
      snippet: text(".result__snippet", row),
    }))
    .filter(({ url }) => url);
  if (hits.length > 0 || all(".no-results").length > 0) return hits;
  throw new Failure("malformed", 'The page has neither results nor a "no results" notice.');
}

export const duckduckgo: Provider = {
  name: "duckduckgo",
  tier: "free",
  rps: 1,
  modes: ["discovery", "recovery"],
  headers: { accept: "text/html" },
  classify: ({ status }) => (status === 202 || status === 429 ? "blocked" : undefined),
  search: {
    filters: ["recency", "domains", "excludeDomains", "country"],
    // Asking for a second page invites a block.
    maxCount: 10,
    async run(request, call) {
      const q = withSites(request).replace(REDIRECTING_PREFIX, "");
      if (q.length > MAX_QUERY_CHARS)
        throw new Failure("bad_request", `It takes ${MAX_QUERY_CHARS} characters at most.`);
      const form = mergeFields({ kl: regionOf(request.country) }, call.native, { q, df: request.recency?.[0] });
      return { hits: await hitsIn(await call.send(PAGE, { form })) };
    },
  },
};
