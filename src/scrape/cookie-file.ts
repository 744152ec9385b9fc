import { readFileSync, statSync } from "node:fs";
import { z } from "zod";
import { writeFileAtomically } from "../config/files.ts";
import { homePath } from "../config/home.ts";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";
import { decodeText } from "../read/decode.ts";

const LARGEST_FILE = 16 * 2 ** 20;

const SavedCookie = z.object({
  domain: z.string().regex(/^[\w.-]+$/),
  subdomains: z.boolean(),
  path: z.string().regex(/^\/[!-:<-~]*$/),
  secure: z.boolean(),
  httpOnly: z.boolean(),
  /** In seconds. Absent for a cookie that lasts as long as the browser is open. */
  expires: z.number().optional(),
  name: z.string().regex(/^[!-:<>-~]+$/),
  value: z.string().regex(/^[ -:<-~]*$/),
});
export type SavedCookie = z.infer<typeof SavedCookie>;

export const CookieSite = z.object({
  site: z.string(),
  cookies: z.int(),
  expired: z.int(),
  expiresAt: z.string().optional().describe("When the first of those still good expires."),
});
export type CookieSite = z.infer<typeof CookieSite>;

export function isExpired({ expires }: SavedCookie): boolean {
  return expires !== undefined && expires * 1000 <= Date.now();
}

export function savedCookies(): SavedCookie[] {
  try {
    return z.array(SavedCookie).parse(JSON.parse(readFileSync(homePath("cookies.json"), "utf8")));
  } catch {
    return []; // The next import replaces a damaged file.
  }
}

function save(cookies: SavedCookie[]): void {
  writeFileAtomically(homePath("cookies.json"), JSON.stringify(cookies), { mode: 0o600 });
}

/** Exporters count in seconds, in milliseconds, or as Chrome does in microseconds from 1601. */
function expiryInSeconds(given: number): number | undefined {
  if (given <= 0) return undefined;
  const seconds = given > 1e15 ? given / 1e6 - 11_644_473_600 : given > 1e12 ? given / 1000 : given;
  return Math.min(seconds, 253_402_300_799);
}

/** Netscape's format, as browser extensions and curl write it. `badLines` are counted from 1. */
export function parseCookiesTxt(text: string): { cookies: SavedCookie[]; badLines: number[] } {
  const cookies: SavedCookie[] = [];
  const badLines: number[] = [];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.trim().replace(/^#HttpOnly_/, "");
    if (line === "" || line.startsWith("#")) continue;
    const [domain = "", subdomains = "", path, secure = "", expires, name, ...value] = line.split(
      line.includes("\t") ? "\t" : / +/,
    );
    const cookie = SavedCookie.safeParse({
      domain: domain.toLowerCase().replace(/^\.|:\d+$/g, ""),
      subdomains: /^true$/i.test(subdomains),
      path,
      secure: /^true$/i.test(secure),
      httpOnly: line !== raw.trim(),
      expires: expiryInSeconds(Number(expires)),
      name,
      value: value.join(" "),
    });
    if (cookie.success) cookies.push(cookie.data);
    else badLines.push(index + 1);
  }
  return { cookies, badLines };
}

function hostOf(site: string): string {
  return (URL.canParse(site) && site.includes("//") ? new URL(site).hostname : site).toLowerCase().replace(/^\./, "");
}

/** Whether a cookie is for `site`, for a part of it, or for a domain above it. */
export function belongsTo(cookie: Pick<SavedCookie, "domain" | "subdomains">, site: string): boolean {
  const host = hostOf(site);
  return `.${cookie.domain}`.endsWith(`.${host}`) || (cookie.subdomains && host.endsWith(`.${cookie.domain}`));
}

function readCookieFile(path: string): string {
  try {
    const file = statSync(path);
    if (!file.isFile() || file.size > LARGEST_FILE) throw new Error("it is not a file of at most 16 MiB");
    return decodeText(readFileSync(path), {}).text;
  } catch (error) {
    const cause = codeOf(error) === "ENOENT" ? "there is no such file" : messageOf(error);
    throw new CorkboardError("unreadable", `Could not read ${path}: ${cause}.`);
  }
}

/** Imports a file's cookies, or only those of `site`, replacing any saved for the same domains. */
export function importCookies(path: string, site?: string): { imported: number; badLines: number[] } {
  const { cookies, badLines } = parseCookiesTxt(readCookieFile(path));
  const chosen = cookies.filter((cookie) => site === undefined || belongsTo(cookie, site));
  if (chosen.length === 0) {
    const what = cookies.length > 0 ? `for ${site}` : "in Netscape's cookies.txt format (seven fields on each line)";
    throw new CorkboardError("unreadable", `${path} holds no cookie ${what}. Export it from your browser again.`);
  }
  const replaced = new Set(chosen.map(({ domain }) => domain));
  save([...savedCookies().filter(({ domain }) => !replaced.has(domain)), ...chosen]);
  return { imported: chosen.length, badLines };
}

/** Forgets a site's cookies, and says how many there were. */
export function removeCookies(site: string): number {
  const saved = savedCookies();
  const kept = saved.filter((cookie) => !belongsTo(cookie, site));
  if (kept.length < saved.length) save(kept);
  return saved.length - kept.length;
}

/** Counts of saved cookies by site, with no cookie names or values. */
export function cookieSites(): CookieSite[] {
  const sites = new Map<string, CookieSite>();
  for (const cookie of savedCookies().sort((a, b) => (a.expires ?? 0) - (b.expires ?? 0))) {
    const site = sites.get(cookie.domain) ?? { site: cookie.domain, cookies: 0, expired: 0 };
    site.cookies++;
    if (isExpired(cookie)) site.expired++;
    else if (cookie.expires) site.expiresAt ??= new Date(cookie.expires * 1000).toISOString();
    sites.set(cookie.domain, site);
  }
  return [...sites.values()].sort((a, b) => a.site.localeCompare(b.site));
}
