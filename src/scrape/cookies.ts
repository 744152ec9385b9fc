import type { CookieData } from "puppeteer-core";
import type { CookieStore } from "../net/client.ts";
import { belongsTo, isExpired, type SavedCookie } from "./cookie-file.ts";

/** The user's imported cookies, and those that sites set during one batch. The latter are never saved to disk. */
export interface CookieSession extends CookieStore {
  forBrowser(url: string): CookieData[];
  /** Whether any of the user's own cookies for this address has run out. */
  haveExpired(url: string): boolean;
}

export async function openCookieSession(saved: SavedCookie[]): Promise<CookieSession> {
  const { Cookie, CookieJar, MemoryCookieStore } = await import("tough-cookie");
  const store = new MemoryCookieStore();
  const jar = new CookieJar(store, { allowSpecialUseDomain: true });
  for (const { name: key, subdomains, expires, ...cookie } of saved.filter((each) => !isExpired(each))) {
    const expiry = expires === undefined ? "Infinity" : new Date(expires * 1000);
    await store.putCookie(new Cookie({ ...cookie, key, hostOnly: !subdomains, expires: expiry }));
  }
  const cookiesFor = (url: string, allPaths = false): InstanceType<typeof Cookie>[] => {
    try {
      return jar.getCookiesSync(url, { allPaths });
    } catch {
      return []; // A host that can have no cookies, such as a bare suffix.
    }
  };
  return {
    headerFor: (url) =>
      cookiesFor(url)
        .map((cookie) => cookie.cookieString())
        .join("; "),
    keep(url, setCookies): void {
      for (const line of setCookies) {
        try {
          jar.setCookieSync(line, url, { ignoreError: true });
        } catch {
          // As above.
        }
      }
    },
    forBrowser: (url) =>
      cookiesFor(url, true).map(({ key, value, domain, hostOnly, path, secure, httpOnly }) => {
        return { name: key, value, domain: `${hostOnly ? "" : "."}${domain}`, path: path ?? "/", secure, httpOnly };
      }),
    haveExpired: (url) => saved.some((cookie) => isExpired(cookie) && belongsTo(cookie, url)),
  };
}
