import type { Page } from "../read/read-page.ts";
import { markupOf } from "./gate/gate.ts";
import type { FetchOutcome } from "./outcome.ts";

type Success = Extract<FetchOutcome, { status: "ok" }>;

const MOST_PAGES = 10;
const SHORTEST_ARTICLE = 200;
const PAGE_PARAMETER = /^(?:page|paged|pg|pagenum|page_?no|seite|pagina|pagewanted)$/i;
const PAGE_IN_PATH = /^(.*?)[/_,.-](page|seite|pagina|p)?[/_-]?(\d{1,2})$/i;
const LISTING_PATH = /^\/?$|\/(?:tags?|category|categories|author|search|archives?)(?:\/|$)/i;
const NEXT_LINK = /<link\s[^<>]{0,2000}>/gi;

const pathOf = (url: URL): string => url.pathname.replace(/(?:\/|\.(?:s?html?|php|aspx?))$/, "");

/**
 * Whether a link is to the first page's address with this page number added. `rel="next"` alone will not do, as blogs
 * give it to the next story.
 */
function isPageOf(first: URL, link: Page["links"][number], number: number): boolean {
  const url = URL.parse(link.url);
  if (url?.host !== first.host) return false;
  const asked = [...url.searchParams].find(([name]) => PAGE_PARAMETER.test(name));
  const others = [...url.searchParams].filter(([name]) => name !== asked?.[0] && !/^utm_/.test(name));
  const own = [...first.searchParams].filter(([name]) => !PAGE_PARAMETER.test(name) && !/^utm_/.test(name));
  if (String(others.sort()) !== String(own.sort())) return false;
  if (asked) return asked[1] === String(number) && pathOf(url) === pathOf(first);
  const [, path, word, digits] = PAGE_IN_PATH.exec(pathOf(url)) ?? [];
  // "/notes-2" may be another story of the same title, so the link must say that it is a page.
  const isPage = word || pathOf(url).endsWith(`/${number}`) || /^\W*\d+\W*$|page|seite/i.test(link.text);
  return Boolean(isPage) && digits === String(number) && path === pathOf(first);
}

function linkToPage(first: URL, { page, bytes, finalUrl, url }: Success, number: number): string | undefined {
  const declared = (markupOf(bytes).match(NEXT_LINK) ?? []).flatMap((tag) => {
    const href = /\srel=["']?next\b/i.test(tag) && /\shref=["']?([^"'\s>]+)/i.exec(tag)?.[1];
    return href ? [{ url: URL.parse(href.replaceAll("&amp;", "&"), finalUrl ?? url)?.href ?? "", text: "" }] : [];
  });
  return [...declared, ...page.links].find((link) => isPageOf(first, link, number))?.url.replace(/#.*/, "");
}

/** A list of stories also has a page 2, which is no part of it. */
function isArticle({ format, text, markdown }: Page, url: URL): boolean {
  const linkedHeadings = markdown.match(/^#+ \[/gm)?.length ?? 0;
  const isListing = LISTING_PATH.test(url.pathname) && (url.pathname !== "/" || !url.search);
  return format === "html" && text.length >= SHORTEST_ARTICLE && linkedHeadings < 3 && !isListing;
}

/** How much of a later page's start repeats the first page, as its headline does. */
function repeatedLength(first: string, later: string): number {
  const known = new Set(first.split("\n\n"));
  let length = 0;
  for (const paragraph of later.split("\n\n")) {
    if (!known.has(paragraph)) break;
    length += paragraph.length + 2;
  }
  return Math.min(length, later.length);
}

/** Undefined if the later page adds nothing. */
function joined(page: Page, later: Page): Page | undefined {
  const cut = repeatedLength(page.text, later.text);
  if (cut === later.text.length) return undefined;
  const start = page.text.length + 2;
  const moved = (offset: number): number => Math.max(offset, cut) - cut + start;
  const marks = later.structure?.marks?.filter((mark) => mark.start >= cut) ?? [];
  const speakers = later.structure?.speakers?.filter(({ end }) => end > cut) ?? [];
  const known = new Set(page.links.map(({ url }) => url));
  return {
    ...page,
    text: `${page.text}\n\n${later.text.slice(cut)}`,
    markdown: `${page.markdown}\n\n${later.markdown.slice(repeatedLength(page.markdown, later.markdown))}`,
    pages: [...(page.pages ?? [0]), start],
    links: [...page.links, ...later.links.filter(({ url }) => !known.has(url))],
    structure: {
      marks: [...(page.structure?.marks ?? []), ...marks.map((mark) => ({ ...mark, start: moved(mark.start) }))],
      speakers: [
        ...(page.structure?.speakers ?? []),
        ...speakers.map((speaker) => ({ ...speaker, start: moved(speaker.start), end: moved(speaker.end) })),
      ],
    },
  };
}

/** Adds an article's later pages to its first. A note says how many were read, and why any was not. */
export async function withLaterPages(first: Success, fetch: (url: string) => Promise<FetchOutcome>): Promise<Success> {
  const address = URL.parse(first.finalUrl ?? first.url);
  if (!address || !isArticle(first.page, address)) return first;
  const isLater = [...address.searchParams].some(([name, value]) => PAGE_PARAMETER.test(name) && value !== "1");
  let { page } = first;
  let url = isLater ? undefined : linkToPage(address, first, 2);
  const [steps, notes] = [[...first.steps], [...first.notes]];
  for (let number = 2; url; number++) {
    const unread = (why: string): void => void notes.push(`Page ${number} was not read (${url}). ${why}`);
    if (number > MOST_PAGES) {
      unread(`The limit is ${MOST_PAGES} pages.`);
      break;
    }
    const later = await fetch(url);
    steps.push(...later.steps);
    const isElsewhere =
      later.status === "ok" && later.finalUrl && !isPageOf(address, { url: later.finalUrl, text: "page" }, number);
    const longer = later.status === "ok" && !isElsewhere && later.page.format === "html" && joined(page, later.page);
    if (later.status !== "ok" || !longer) {
      unread(later.status === "ok" ? "The site gave another page in its place." : later.reason);
      break;
    }
    page = longer;
    notes.push(...later.notes);
    url = linkToPage(address, later, number + 1);
  }
  if (page.pages) notes.unshift(`The text is that of ${page.pages.length} pages.`);
  return { ...first, page, steps, notes: [...new Set(notes)] };
}
