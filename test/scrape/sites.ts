import { writeFileSync } from "node:fs";
import { homePath } from "../../src/config/home.ts";
import { sendHtml, sendJson, serve } from "../support/server.ts";

export const STORY =
  "Percy Shelley met Lord Byron beside the lake in May 1816. The weather that year was so cold and wet that the party spent many evenings indoors, reading ghost stories aloud. Two books came of it, and neither was by a poet.";

export const CHALLENGE = `<html><head><title>Just a moment...</title></head><body><h1>example.org</h1>
  <p>Verifying you are human. This may take a few seconds.</p><script>window._cf_chl_opt = {};</script></body></html>`;

export function article(title = "The summer at Geneva", body = `<p>${STORY}</p>`): string {
  return `<!doctype html><html lang="en"><title>${title}</title><article><h1>${title}</h1>${body}</article></html>`;
}

/** Writes the user's settings: 127.0.0.1 allowed, no waits, and no step but plain HTTP unless it is named. */
export function useSettings({ steps = [], allow = ["127.0.0.1"], fetch = "", services = {}, more = "" } = {}) {
  const skipped = ["sites", "impit", "browser", "readers", "wayback"].filter((step) => !steps.includes(step));
  const providers = Object.entries(services).map(([name, url]) => `[providers.${name}]\nbase_url = "${url}"`);
  writeFileSync(
    homePath("config.toml"),
    `[network]\nallow = ${JSON.stringify(allow)}\n[rate_limits]\nper_site_request_wait_s = 0\nrequests_rps = 1000
    [fetch]\nskip_steps = ${JSON.stringify(skipped)}\n${fetch}\n${providers.join("\n")}\n${more}`,
  );
}

/** A site from a table of paths. A value is HTML, a status, or a function that answers. Any other path is a 404. */
export async function serveSite(pages: Record<string, unknown>, host?: string) {
  const site = await serve((request, response) => {
    const page = pages[request.url.pathname] ?? 404;
    if (typeof page === "function") return page(request, response);
    if (typeof page === "object") return sendJson(response, page);
    return typeof page === "number" ? sendHtml(response, "", page) : sendHtml(response, page as string);
  }, host);
  return {
    ...site,
    paths: () => site.requests.map(({ url }) => url.pathname).filter((path) => path !== "/favicon.ico"),
  };
}

export const redirectTo = (location: string) => (_request, response) => response.writeHead(302, { location }).end();
export const typed =
  (type: string, body: string | Uint8Array, headers = {}) =>
  (_request, response) =>
    response.writeHead(200, { "content-type": type, ...headers }).end(body);

/** A stand-in for the Wayback Machine that holds these captures, by timestamp, of whatever it is asked for. */
export function serveWayback(captures: Record<string, string>) {
  const times = Object.keys(captures).sort();
  return serve(({ url }, response) => {
    if (url.pathname === "/wayback/available") {
      const closest = { available: true, status: "200", timestamp: times.at(-1), url: "http://web.archive.org/" };
      return sendJson(response, { archived_snapshots: times.length > 0 ? { closest } : {} });
    }
    if (url.pathname === "/cdx/search/cdx") {
      const rows = times.map((time) => [time, url.searchParams.get("url"), "200", "text/html"]);
      return sendJson(response, rows.length > 0 ? [["timestamp", "original", "statuscode", "mimetype"], ...rows] : []);
    }
    const capture = captures[/^\/web\/(\d+)id_\//.exec(url.pathname)?.[1]];
    sendHtml(response, capture ?? "", capture ? 200 : 404);
  });
}

export const stepsOf = (page) => page.steps.map(({ step, status }) => `${step} ${status}`);
