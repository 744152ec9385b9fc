import { cleanLine } from "./clean.ts";
import type { Document, Inline } from "./document.ts";
import type { Page } from "./page.ts";

export type Resolver = (href: string) => string | undefined;

const MOST_LINKS = 20_000;
const LONGEST_ADDRESS = 2_000;

/** Makes web addresses absolute. Anything else, and a jump within the page, gives undefined. */
export function resolverFor(url: string | undefined, baseHref: string | undefined): Resolver {
  const base = (baseHref && parse(baseHref, url)?.href) || (url ? parse(url)?.href : undefined);
  const known = new Map<string, string | undefined>();
  return (href) => {
    if (href === "" || href.startsWith("#")) return undefined;
    if (!known.has(href) && known.size < MOST_LINKS) {
      const address = parse(href, base)?.href ?? "";
      known.set(href, /^https?:/.test(address) && address.length <= LONGEST_ADDRESS ? address : undefined);
    }
    return known.get(href);
  };
}

function parse(address: string, base?: string): URL | undefined {
  const from = /^https?:\/\//.test(address) ? undefined : base;
  return URL.canParse(address, from) ? new URL(address, from) : undefined;
}

export function linksOf({ blocks, surroundings = [] }: Document, resolve: Resolver): Page["links"] {
  const links = new Map<string, string>();
  const add = ({ text, spans = [] }: Inline): void => {
    for (const { start, end, href } of spans) {
      const url = href && resolve(href);
      if (url && !links.has(url)) links.set(url, cleanLine(text.slice(start, Math.min(end, start + 300))));
    }
  };
  for (const block of [...blocks, ...surroundings]) for (const inline of block.cells ?? [block]) add(inline);
  return [...links].map(([url, text]) => ({ url, text }));
}
