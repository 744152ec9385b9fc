import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { belongsTo, CookieSite, cookieSites, importCookies, removeCookies } from "../../scrape/cookie-file.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

const MAX_LISTED = 50;

function renderSite({ site, cookies, expired, expiresAt }: CookieSite): string {
  if (expired === cookies) return `${site}: ${plural(cookies, "cookie")}, all expired. Export and import them again.`;
  const until = expiresAt ? `the first expires on ${expiresAt.slice(0, 10)}` : "no expiry date";
  return `${site}: ${plural(cookies - expired, "cookie")}, ${until}${expired > 0 ? `; ${expired} expired` : ""}.`;
}

export const cookies = defineOperation({
  name: "cookies",
  summary: "Show which sites have cookies and when they expire, or import the user's own cookies.txt.",
  group: "web",
  tool: "scrape",
  input: z.strictObject({
    file: z.string().optional().describe("A cookies.txt to import. Each cookie is sent to its own site only."),
    site: z.string().trim().min(1).optional().describe("Import or show only this site's cookies."),
    remove: z.string().trim().min(1).optional().describe("Forget this site's cookies."),
  }),
  output: z.object({
    sites: z.array(CookieSite),
    imported: z.int().optional(),
    badLines: z.array(z.int()).optional().describe("Lines of the file that are not cookies."),
    removed: z.int().optional(),
  }),
  cli: { positional: ["file"] },
  async run(context, { file, site, remove }) {
    if (context.confinedTo && (file ?? remove) !== undefined) {
      throw new CorkboardError(
        "forbidden",
        "Only the user can change cookies, with `corkboard cookies` on that machine.",
      );
    }
    const removed = remove === undefined ? undefined : removeCookies(remove);
    const imported = file === undefined ? {} : importCookies(context.resolvePath(file, "read"), site);
    const sites = cookieSites().filter((held) => !site || belongsTo({ domain: held.site, subdomains: true }, site));
    return { sites, ...imported, removed };
  },
  render({ sites, imported, badLines = [], removed }) {
    return [
      removed !== undefined && `Forgot ${plural(removed, "cookie")}.`,
      imported !== undefined &&
        `Imported ${plural(imported, "cookie")}. To try blocked pages with them: scrape --retry.`,
      badLines.length > 0 &&
        `Left out ${plural(badLines.length, "line")} that held no cookie: ${oneLine(badLines.join(", "), 100)}.`,
      ...sites.slice(0, MAX_LISTED).map(renderSite),
      sites.length > MAX_LISTED && `…and ${plural(sites.length - MAX_LISTED, "more site")}. Name one with \`site\`.`,
      sites.length === 0 &&
        "No cookies are held. Export a cookies.txt from your browser, then run `corkboard cookies FILE`.",
    ]
      .filter(Boolean)
      .join("\n");
  },
});
