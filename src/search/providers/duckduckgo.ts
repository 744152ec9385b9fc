import { Failure } from "../failure.ts";
import { withSites } from "../filters.ts";
import { mergeFields } from "../json.ts";
import type { Provider, ResultLink } from "../provider.ts";
import { looksLikeBlockPage } from "../wire.ts";
import { type Markup, parseMarkup } from "./shared/markup.ts";

const PAGE = "https://html.duckduckgo.com/html/";
const LITE_PAGE = "https://lite.duckduckgo.com/lite/";
const MAX_QUERY_CHARS = 499;
// "!g" and a leading backslash redirect to another site.
const REDIRECTING_PREFIX = /(?<=^|\s)[!\\]+/g;
const REGIONS = `ar-es au-en at-de be-nl br-pt bg-bg ca-en cl-es cn-zh co-es hr-hr cz-cs dk-da ee-et fi-fi fr-fr de-de
  gr-el hk-tzh hu-hu in-en id-en ie-en il-en it-it jp-jp kr-kr lv-lv lt-lt my-en mx-es nl-nl nz-en no-no pk-en pe-es ph-en
  pl-pl pt-pt ro-ro ru-ru xa-ar sg-en sk-sk sl-sl za-en es-es se-sv ch-de tw-tzh th-en tr-tr ua-uk uk-en us-en vn-en`.split(
  /\s+/,
);
const OWN_CODES: Record<string, string> = { gb: "uk", sa: "xa", si: "sl" };

function regionOf(country = ""): string | undefined {
  // Its "sl" is Slovenia, not Sierra Leone.
  return country === "sl"
    ? undefined
    : REGIONS.find((region) => region.startsWith(`${OWN_CODES[country] ?? country}-`));
}

/** Where a link leads, once out of DuckDuckGo's own redirect. Its other addresses are adverts. */
function targetOf(href: string | undefined): string {
  if (!href || !URL.canParse(href, PAGE)) return "";
  const { hostname, pathname, searchParams } = new URL(href, PAGE);
  if (!/(^|\.)duckduckgo\.com$/.test(hostname)) return href;
  if (pathname === "/l/") return targetOf(searchParams.get("uddg") ?? undefined);
  return pathname === "/y.js" ? "" : href;
}

function fullRows({ all, text }: Markup): ResultLink[] {
  const adverts = all(".result--ad");
  return all(".web-result")
    .filter((row) => !adverts.includes(row))
    .map((row) => ({
      url: targetOf(all(".result__a", row)[0]?.attribs.href),
      title: text(".result__a", row),
      snippet: text(".result__snippet", row),
    }));
}

/** On the lite page a hit is a table row with its link, and the next row may hold its snippet. */
function liteRows({ all, text }: Markup): ResultLink[] {
  const adverts = all(".result-sponsored");
  const rows = all("tr").filter((row) => !adverts.includes(row) && all("tr", row).length === 0);
  return rows.map((row, index) => {
    const next = rows[index + 1];
    return {
      url: targetOf(all(".result-link", row)[0]?.attribs.href),
      title: text(".result-link", row),
      snippet: next && text(".result-snippet", next),
    };
  });
}

/** Returns undefined if the page's layout is not recognised. */
async function hitsIn(html: string, rowsOf: (page: Markup) => ResultLink[]): Promise<ResultLink[] | undefined> {
  const page = await parseMarkup(html, "html");
  if (page.all("#challenge-form").length > 0) throw new Failure("blocked", "It asks for a captcha.");
  const hits = rowsOf(page).filter(({ url }) => url);
  if (hits.length > 0 || page.all(".no-results").length > 0) return hits;
  if (looksLikeBlockPage(html)) throw new Failure("blocked", "It sent a block page.");
  return undefined;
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
    refuses: ({ country }) => ({ country: !regionOf(country) }),
    // Asking for a second page invites a block.
    maxCount: 10,
    async run(request, call) {
      const q = withSites(request).replace(REDIRECTING_PREFIX, "");
      if (q.length > MAX_QUERY_CHARS)
        throw new Failure("bad_request", `It takes ${MAX_QUERY_CHARS} characters at most.`);
      const form = mergeFields({ kl: regionOf(request.country) ?? "wt-wt" }, call.native, {
        q,
        df: request.recency?.[0],
      });
      const hits =
        (await hitsIn(await call.send(PAGE, { form }), fullRows)) ??
        (await hitsIn(await call.send(LITE_PAGE, { form }), liteRows));
      if (!hits) throw new Failure("malformed", 'Its pages have neither results nor a "no results" notice.');
      return { hits };
    },
  },
};
