import { escapeUTF8 } from "entities/escape";
import { z } from "zod";
import { ProblemError } from "../../problem.ts";
import { parseJsonReply, textReply } from "../../step.ts";
import { askService, type Site, unescaped } from "./site.ts";

const Parsed = z.object({ parse: z.object({ title: z.string(), text: z.string(), revid: z.int().optional() }) });

/** The API's parameter for the article or revision at this address. A history, a diff or a search has none. */
function articleOf({ pathname, searchParams }: URL): Record<string, string> | undefined {
  if (["action", "diff", "search"].some((name) => searchParams.has(name))) return undefined;
  const [oldid, pageid] = [searchParams.get("oldid"), searchParams.get("curid")];
  if (oldid) return { oldid };
  if (pageid) return { pageid };
  const page = pathname.startsWith("/wiki/") ? unescaped(pathname.slice(6)) : searchParams.get("title");
  // A category's members are not in its own text.
  return page && !/^(Special|Category):/i.test(page) ? { page, redirects: "1" } : undefined;
}

/** An article's own HTML, tables and infobox included, without the site around it. */
export const wikipedia: Site = {
  name: "wikipedia",
  source(url) {
    const language = /^(?!www\.|m\.)([a-z-]+)\.(?:m\.)?wikipedia\.org$/.exec(url.host)?.[1];
    const article = articleOf(url);
    if (!language || !article) return undefined;
    return async function* (pageFetch) {
      const home = `https://${language}.wikipedia.org`;
      const wanted = { prop: "text|revid", disableeditsection: "1", disabletoc: "1", ...article };
      const query = new URLSearchParams({ action: "parse", format: "json", formatversion: "2", ...wanted });
      const found = parseJsonReply(
        await askService(pageFetch, "wikipedia", `${home}/w/api.php?${query}`),
        Parsed,
      )?.parse;
      if (!found) throw new ProblemError("gone", "Wikipedia's API has no such article.");
      const title = escapeUTF8(found.title);
      const html = `<!doctype html><html lang="${language === "simple" ? "en" : language}"><title>${title}</title>
<body class="mediawiki"><main id="content" class="mw-body"><h1 id="firstHeading">${title}</h1>
<div id="mw-content-text" class="mw-body-content">${found.text}</div></main></body></html>`;
      yield { ...textReply(pageFetch.url, html, "text/html"), vouched: true, facts: { title: found.title } };
    };
  },
};
