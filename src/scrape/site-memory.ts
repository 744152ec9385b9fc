import { z } from "zod";
import { openCache } from "../config/cache.ts";
import { homePath } from "../config/home.ts";

// After this long the cheaper steps get another try.
const KEPT_MS = 86_400_000;
const NOT_A_WEB_PAGE = /\.(pdf|docx|epub|txt|md|csv|json|xml)$/i;

function memory(): ReturnType<typeof openCache<string>> {
  return openCache(homePath("caches", "site-steps"), z.string());
}

/** The step that last got a page from this URL's host when plain HTTP could not. */
export function rememberedStep(url: string): string | undefined {
  const { host, pathname } = new URL(url);
  const step = memory().get(host, KEPT_MS);
  return step === "browser" && NOT_A_WEB_PAGE.test(pathname) ? undefined : step;
}

export function rememberStep(url: string, step: string): void {
  memory().set(new URL(url).host, step);
}
