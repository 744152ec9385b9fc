import { redact } from "../config/secrets.ts";
import { oneLine } from "../text/printable.ts";
import { isWebUrl, sourceUrl } from "../text/url.ts";
import { Failure } from "./failure.ts";
import type { ResultLink } from "./provider.ts";

const MAX_URL_CHARS = 8192;
const MAX_TITLE_CHARS = 300;
const MAX_SNIPPET_CHARS = 1500;
const MARKUP = /<\/?(?:b|i|em|strong|mark|span|sub|sup|br|p|jats:[\w-]+)(?:\s[^<>]{0,200})?\/?>/gi;

/** A key that is equal for all spellings of one page's address. */
export function canonicalUrl(url: string): string {
  if (!isWebUrl(url)) return url;
  const address = new URL(sourceUrl(url));
  address.searchParams.sort();
  const host = address.host.replace(/^www\./, "").replace(/(^|\.)m\.(?=.+\.)/, "$1");
  const path = address.pathname.replace(/%[\da-f]{2}/gi, (code) => {
    const character = String.fromCharCode(Number.parseInt(code.slice(1), 16));
    return /[\w.~(),'!-]/.test(character) ? character : code.toUpperCase();
  });
  return `${host}${path.replace(/\/$/, "")}${address.search}`;
}

export function isUsable({ url }: ResultLink): boolean {
  return url.length <= MAX_URL_CHARS && isWebUrl(url.trim());
}

/** Deduplicates links and reduces their text to short plain text. Drops non-web addresses. Throws if it drops all. */
export async function tidyLinks(links: ResultLink[]): Promise<ResultLink[]> {
  const { DomUtils, parseDocument } = await import("htmlparser2");
  const plain = (text: string | undefined, length: number): string | undefined => {
    const bare = (text && redact(text))
      ?.slice(0, 10 * length)
      .replace(MARKUP, (tag) => (/^<\/?(br|p|jats:(p|title))\b/i.test(tag) ? " " : ""));
    const decoded = bare?.includes("&") ? DomUtils.textContent(parseDocument(bare.replaceAll("<", "&lt;"))) : bare;
    return decoded && oneLine(redact(decoded), length);
  };
  const kept = new Map<string, ResultLink>();
  for (const { url, title, snippet, date, text, partialText, sitelinks } of links.filter(isUsable)) {
    // Redact first: normalising could alter or cut an API key so that it no longer matches.
    const address = sourceUrl(redact(url));
    if (!isWebUrl(address)) continue;
    const earlier = kept.get(canonicalUrl(address));
    kept.set(canonicalUrl(address), {
      url: earlier?.url ?? address,
      title: earlier?.title || plain(title, MAX_TITLE_CHARS),
      snippet: earlier?.snippet || plain(snippet ?? text, MAX_SNIPPET_CHARS),
      date: earlier?.date || plain(date, 40),
      ...(earlier?.text ? { text: earlier.text, partialText: earlier.partialText } : { text, partialText }),
      sitelinks:
        earlier?.sitelinks ??
        sitelinks
          ?.filter(isUsable)
          .map((link) => ({ url: redact(link.url.trim()), title: plain(link.title, MAX_TITLE_CHARS) })),
    });
  }
  if (links.length > 0 && kept.size === 0) throw new Failure("malformed", "None of its results has a web address.");
  return [...kept.values()];
}
