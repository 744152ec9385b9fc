import { withSites } from "../filters.ts";
import { at, linksIn, mergeFields, numberAt, parseJson, requiredAt, rowsAt, textAt } from "../json.ts";
import type { Cost, Fields, Provider, SearchRequest } from "../provider.ts";
import { jsonOf } from "../wire.ts";
import { googleLanguage } from "./shared/locales.ts";
import { pageFailed, pageIn, readsOnlyIfChosen, refuseRewriting } from "./shared/pages.ts";

const USD_A_TOKEN = 0.05 / 1e6;
const TOKENS_A_CALL = 10_000;
// Its reader refuses a page that is over the budget sent, and charges nothing. Its search takes no budget.
const TOKEN_BUDGET = "x-token-budget";
const MOST_TOKENS_A_PAGE = 500_000;
const MOST_TOKENS_A_HIT = 50_000;
const FEATURE_ABOVE_PLAN = 40202;

const costOf = (tokens: number): Required<Cost> => ({ units: tokens, usd: tokens * USD_A_TOKEN });

function searchCost({ count, pageText }: SearchRequest): Required<Cost> {
  return costOf(TOKENS_A_CALL * (pageText ? count : Math.ceil(count / 10)));
}

/** The reader takes its options as headers. */
function headersOf(native: Fields): Record<string, string> {
  const headers = Object.fromEntries(
    Object.entries(native).map(([name, value]) => [name.toLowerCase(), String(value)]),
  );
  return { ...headers, [TOKEN_BUDGET]: String(Number(headers[TOKEN_BUDGET]) || MOST_TOKENS_A_PAGE) };
}

export const jina: Provider = {
  name: "jina",
  tier: "credit",
  allowance: { usd: 10e6 * USD_A_TOKEN },
  unit: "tokens",
  key: { variables: ["JINA_API_KEY"], optional: true },
  modes: ["grounding"],
  needs(setup, capability) {
    if (capability === "search" && !setup.hasKey) return "Set JINA_API_KEY.";
    return readsOnlyIfChosen("jina")(setup, capability);
  },
  classify({ path, status, text }) {
    if (status < 400) return undefined;
    const body = parseJson(text);
    if (textAt(body, "message")?.startsWith("No search results available")) return "empty";
    if (at(body, "status") === FEATURE_ABOVE_PLAN) return "bad_request";
    const isAboutPage = status === 409 || status === 422 || at(body, "name") === "SecurityCompromiseError";
    return isAboutPage && path !== "/" ? "page_failed" : undefined;
  },
  search: {
    usd: (request) => searchCost(request).usd,
    units: (request) => searchCost(request).units,
    ceiling: (request) => (request.pageText ? costOf(request.count * MOST_TOKENS_A_HIT) : {}),
    filters: ["domains", "excludeDomains", "language", "country", "pageText"],
    maxCount: 20,
    paged: true,
    async run(request, call) {
      const { count, page, domains, country, pageText } = request;
      const site = domains?.length === 1 ? domains[0] : undefined;
      const q = withSites(site ? { ...request, domains: [] } : request);
      const fields = { q, count, page: page > 1 ? page : undefined, site, hl: googleLanguage(request), gl: country };
      // Without this header it reads every hit, and charges for that.
      const headers = pageText ? undefined : { "x-respond-with": "no-content" };
      const reply = jsonOf(await call.send("https://s.jina.ai/", { headers, query: mergeFields(call.native, fields) }));
      const rows = rowsAt(reply, "data");
      const tokens = rows.reduce<number>((sum, row) => sum + (numberAt(row, "usage.tokens") ?? 0), 0);
      const hits = linksIn(rows, { snippet: "description", text: "content" });
      return { hits, ...costOf(Math.max(tokens, TOKENS_A_CALL * Math.max(1, Math.ceil(rows.length / 10)))) };
    },
  },
  contents: {
    ...costOf(TOKENS_A_CALL),
    ceiling: (_, native) => costOf(Number(headersOf(native)[TOKEN_BUDGET])),
    tighter: [{ [TOKEN_BUDGET]: 50_000 }],
    timeoutS: 60,
    async run({ url }, call) {
      const headers = headersOf(call.native);
      refuseRewriting({
        "x-respond-with": /readerlm|vlm/i.test(headers["x-respond-with"] ?? ""),
        "x-max-tokens": headers["x-max-tokens"],
      });
      const reply = jsonOf(await call.send(`https://r.jina.ai/${url}`, { headers }));
      const page = requiredAt(reply, "data");
      const warning = textAt(page, "warning") ?? "";
      if (/Target URL returned error|CAPTCHA/i.test(warning)) throw pageFailed(warning, call.key !== undefined);
      return {
        ...pageIn(page, "content"),
        ...costOf(call.key ? (numberAt(page, "usage.tokens") ?? TOKENS_A_CALL) : 0),
      };
    },
  },
};
