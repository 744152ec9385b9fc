import { Failure } from "../../failure.ts";
import { requiredAt, textAt } from "../../json.ts";
import { canonicalUrl } from "../../links.ts";
import type { PageContents, Provider } from "../../provider.ts";

/** The service worked and the page did not, which is no reason to rest the service. */
export function pageFailed(reason = "It returned no text for the page.", mayBeCharged = true): Failure {
  return new Failure("page_failed", reason, { mayBeCharged });
}

/** The row of a batch reply that is about `url`. A lone row is, even under the address that a redirect led to. */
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

/** The same for a reply that is itself the page, and so is malformed if it lacks the field altogether. */
export function lonePageIn(reply: unknown, path: string): PageContents {
  requiredAt(reply, path);
  return pageIn(reply, path);
}

/** A reader that needs no key would be told every page the user fails to fetch, so the user has to choose it. */
export function readsOnlyIfChosen(name: string): NonNullable<Provider["needs"]> {
  return ({ chosen, hasKey }, capability) => {
    return capability !== "contents" || chosen || hasKey ? undefined : `Set providers.${name}.enabled to true.`;
  };
}
