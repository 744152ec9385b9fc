import { linksIn, parseJson, rowsAt, textAt } from "../json.ts";
import type { Provider } from "../provider.ts";

const languageNames = (): Intl.DisplayNames => new Intl.DisplayNames("en", { type: "language", fallback: "none" });

function articleUrl(site: string, title: string | undefined): string {
  const path = encodeURI(title?.replaceAll(" ", "_") ?? "").replace(/[?#&]/g, encodeURIComponent);
  return path && `${site}/wiki/${path}`;
}

export const wikipedia: Provider = {
  name: "wikipedia",
  tier: "free",
  specialist: true,
  modes: ["grounding"],
  wikimedia: true,
  // Its errors come with status 200.
  classify({ status, text }) {
    // A language with no Wikipedia redirects elsewhere.
    if (status >= 300 && status < 400) return "bad_request";
    const code = textAt(parseJson(text), "error.code");
    if (code === undefined) return undefined;
    if (/ratelimited|maxlag/.test(code)) return "rate_limited";
    return /internal|busy|backend/.test(code) ? "unavailable" : "bad_request";
  },
  search: {
    filters: ["language"],
    refuses: ({ language }) => ({ language: !(language && languageNames().of(language)) }),
    maxCount: 100,
    async run({ query, count, language = "en" }, call) {
      const site = `https://${language === "nb" ? "no" : language}.wikipedia.org`;
      const fields = {
        format: "json",
        formatversion: 2,
        action: "query",
        list: "search",
        srsearch: query,
        srlimit: count,
      };
      const rows = rowsAt(await call.get(`${site}/w/api.php`, fields), "query.search");
      return {
        hits: linksIn(rows, { date: "timestamp" }).map((link) => ({ ...link, url: articleUrl(site, link.title) })),
      };
    },
  },
};
