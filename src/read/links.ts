import { cleanLine } from "./clean.ts";
import type { Document, Inline } from "./document.ts";
import type { Page } from "./page.ts";

export type Resolver = (href: string) => string | undefined;

const MOST_LINKS = 20_000;
const LONGEST_ADDRESS = 2_000;

/** Links that URL parsing would not change, as most are. Parsing them all takes 5% of the time to read a page. */
const PLAIN_ADDRESS = /^(https?:\/\/(?:(?!xn--)[a-z\d-]+\.)+[a-z]{2,})?\/(?!\/)(?:[\w/=&?+~,-]|\.(?=\w))*$/;

/** Makes web addresses absolute. Anything else, and a jump within the page, gives undefined. */
export function resolverFor(url: string | undefined, baseHref: string | undefined): Resolver {
  const base = (baseHref && parse(baseHref, url)) || (url ? parse(url) : undefined);
  const root = base && parse("/", base.href)?.href.slice(0, -1);
  const absolute = (href: string): string | undefined => {
    if (!PLAIN_ADDRESS.test(href)) return parse(href, base?.href)?.href;
    return href.startsWith("/") ? root && root + href : href;
  };
  const known = new Map<string, string | undefined>();
  return (href) => {
    if (href === "" || href.startsWith("#") || href.length > LONGEST_ADDRESS) return undefined;
    if (known.has(href) || known.size >= MOST_LINKS) return known.get(href);
    const address = absolute(href) ?? "";
    const resolved = /^https?:/.test(address) && address.length <= LONGEST_ADDRESS ? address : undefined;
    known.set(href, resolved);
    return resolved;
  };
}

function parse(address: string, base?: string): URL | undefined {
  return URL.parse(address, /^https?:\/\//.test(address) ? undefined : base) ?? undefined;
}

export function linksOf({ blocks, surroundings = [] }: Document, resolve: Resolver): Page["links"] {
  const links = new Map<string, Page["links"][number]>();
  for (const block of blocks.concat(surroundings)) {
    if (block.cells) for (const cell of block.cells) addLinks(links, cell, resolve);
    else addLinks(links, block, resolve);
  }
  return [...links.values()];
}

function addLinks(links: Map<string, Page["links"][number]>, { text, spans = [] }: Inline, resolve: Resolver): void {
  for (const { start, end, href } of spans) {
    const url = href && resolve(href);
    if (url && !links.has(url)) links.set(url, { url, text: cleanLine(text.slice(start, Math.min(end, start + 300))) });
  }
}
