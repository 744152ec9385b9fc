import { Failure } from "../../failure.ts";
import { requiredAt, textAt } from "../../json.ts";
import { canonicalUrl } from "../../links.ts";
import type { PageContents, Provider } from "../../provider.ts";

/** A failure of the page, not the service, so it starts no cooldown. */
export function pageFailed(reason = "It returned no text for the page.", mayBeCharged = true): Failure {
  return new Failure("page_failed", reason, { mayBeCharged });
}

/** The row for `url` in a batch reply. A single row always matches, since a redirect may have changed its address. */
export function rowFor(url: string, rows: unknown[]): unknown {
  const isSame = (row: unknown): boolean => canonicalUrl(textAt(row, "url") ?? "") === canonicalUrl(url);
  return rows.length === 1 ? rows[0] : rows.find(isSame);
}

/** The page whose text is at `path`. */
export function pageIn(row: unknown, path: string, reasonIfNone?: string): PageContents {
  const markdown = textAt(row, path);
  if (markdown === undefined) throw pageFailed(reasonIfNone);
  return { markdown, title: textAt(row, "title", "metadata.title"), url: textAt(row, "url", "metadata.url") };
}

/** Like `pageIn`, for a reply that is itself the page. A missing field means the reply is malformed. */
export function lonePageIn(reply: unknown, path: string): PageContents {
  requiredAt(reply, path);
  return pageIn(reply, path);
}

/** Whether a provider may have cut a text at a limit. Providers count characters in different ways, and trim. */
export function reachesLimit(text: string | undefined, maxChars: number | undefined): boolean {
  return text !== undefined && maxChars !== undefined && text.length >= 0.95 * maxChars;
}

export function unlessCut(page: PageContents, maxChars: number | undefined): PageContents {
  if (reachesLimit(page.markdown, maxChars)) throw pageFailed(`It cut the page at ${maxChars} characters.`);
  return page;
}

/** A summary or a selection must never be stored as the page, so a reader is not asked for one. */
export function refuseRewriting(options: Record<string, unknown>): void {
  const name = Object.keys(options).find((each) => options[each]);
  if (name) throw new Failure("bad_request", `With its option "${name}", the text would not be the page's own.`);
}

/** Keyless readers are opt-in, because they would learn the address of every page that fails to fetch. */
export function readsOnlyIfChosen(name: string): NonNullable<Provider["needs"]> {
  return ({ chosen, hasKey }, capability) => {
    return capability !== "contents" || chosen || hasKey ? undefined : `Set providers.${name}.enabled to true.`;
  };
}
