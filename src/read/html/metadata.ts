import { z } from "zod";
import { isoDate } from "../dates.ts";
import type { Document } from "../document.ts";
import type { Attributes } from "./attributes.ts";
import { authorIn, BY, dateIn, isAboutOthers, linesAbout } from "./byline.ts";
import type { Element, HtmlBlock } from "./element.ts";

const TITLE_KEYS = ["citation_title", "og:title", "twitter:title", "dc.title"];
const AUTHOR_KEYS = [
  "citation_author",
  "author",
  "article:author",
  "dc.creator",
  "parsely-author",
  "sailthru.author",
  "byl",
];
const DATE_KEYS = [
  ...["citation_publication_date", "citation_date", "article:published_time", "datepublished", "dc.date.issued"],
  ...["dcterms.issued", "dc.date", "date", "pubdate", "parsely-pub-date", "sailthru.date"],
  ...["article:published", "article.published", "og:published_time", "publishdate", "publish-date", "dcterms.date"],
];
const PUBLISHER_KEYS = ["citation_publisher", "dc.publisher", "dcterms.publisher", "publisher", "og:site_name"];
const TITLE_SEPARATOR = /\s[|–—·•»:-]{1,2}\s/g;
const LONGEST_AUTHORS = 500;
const OTHER_WORK = /Comment|Answer|Rating|Object$|^WebSite$|^Event$|^Book$|^Movie$|^Product$/;
const MAIN_WORK = /Article|Posting|Report|Review|Recipe/;
const THREAD = /"(?:DiscussionForumPosting|QAPage)"/;

const Name = z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]).catch("");
const Work = z.object({
  "@type": z.union([z.string(), z.array(z.string()).transform(String)]).catch(""),
  headline: z.string().optional().catch(undefined),
  datePublished: z.string().optional().catch(undefined),
  publisher: Name.optional(),
  author: z.union([z.array(Name), Name.transform((name) => [name])]).optional(),
});
type Work = z.infer<typeof Work>;

/** What a page says about itself, gathered while it is parsed. */
export class Declarations {
  readonly meta = new Map<string, string>();
  readonly linkedData: string[] = [];
  title: string | undefined;
  language: string | undefined;
  base: string | undefined;
  isWiki = false;
  private reading: "title" | "linkedData" | undefined;
  private read = "";

  open(tag: string, attributes: Attributes, parent: Element): void {
    this.isWiki ||= attributes.id === "mw-content-text" || attributes.class?.includes("mw-parser-output") === true;
    if (attributes.itemprop && /author|datePublished/.test(attributes.itemprop) && isAboutOthers(parent)) return;
    if (tag === "meta") this.addMeta(attributes);
    else if (tag === "html") this.language ??= attributes.lang;
    else if (tag === "base") this.base ??= attributes.href;
    else if (attributes.itemprop?.includes("datePublished")) {
      this.addMeta({ ...attributes, content: attributes.content ?? attributes.datetime });
    } else if (tag === "title") this.reading = "title";
    else if (tag === "script" && attributes.type === "application/ld+json") this.reading = "linkedData";
  }

  text(text: string): void {
    if (this.reading) this.read += text;
  }

  close(): void {
    if (this.reading === "title") this.title ??= this.read.replace(/\s+/g, " ").trim();
    if (this.reading === "linkedData") this.linkedData.push(this.read);
    this.reading = undefined;
    this.read = "";
  }

  private addMeta({ property, name, itemprop, content }: Attributes): void {
    if (!content?.trim()) return;
    for (const written of [property ?? name, itemprop]) {
      const key = written?.toLowerCase();
      if (!key) continue;
      const earlier = this.meta.get(key);
      if (earlier === undefined) this.meta.set(key, content.trim());
      else if (written !== itemprop && AUTHOR_KEYS.includes(key) && isAnotherName(content.trim(), earlier)) {
        this.meta.set(key, `${earlier}; ${content.trim()}`);
      }
    }
  }
}

function isAnotherName(name: string, earlier: string): boolean {
  return earlier.length < LONGEST_AUTHORS && !earlier.includes(name) && !/^https?:/.test(name);
}

/** `content` is the part of `blocks` that is the page's main content. */
export function metadataOf(declared: Declarations, blocks: HtmlBlock[], content = blocks): Omit<Document, "blocks"> {
  const values = (keys: string[]): (string | undefined)[] => keys.map((key) => declared.meta.get(key));
  const [work] = declared.linkedData
    .filter((json) => json.includes('"headline"') || json.includes('"datePublished"'))
    .flatMap(worksIn)
    .sort((a, b) => rankOf(b) - rankOf(a));
  const stated = (names: (string | undefined)[]): string | undefined =>
    names.find((name) => name && !/^https?:/.test(name));
  const lines = linesAbout(blocks, content);
  const author = stated([work?.author?.filter(Boolean).join("; "), ...values(AUTHOR_KEYS)])?.replace(BY, "");
  return {
    title: titleOf([...values(TITLE_KEYS), declared.title, work?.headline].find(Boolean), declared, blocks),
    author: declared.linkedData.some((json) => THREAD.test(json)) ? undefined : (author ?? authorIn(lines)),
    publisher: stated([work?.publisher, ...values(PUBLISHER_KEYS)]),
    date: [work?.datePublished, ...values(DATE_KEYS)].find(isoDate) ?? dateIn(lines),
    language: declared.language || values(["og:locale", "dc.language", "language"]).find(Boolean),
  };
}

const rankOf = (work: Work): number => 2 * Number(MAIN_WORK.test(work["@type"])) + Number(Boolean(work.headline));

/** The works that a page describes, without its comments and pictures, and the things that it is about. */
function worksIn(json: string): Work[] {
  try {
    const nodes = [JSON.parse(json)].flat().flatMap((node) => node?.["@graph"] ?? node);
    const works = nodes.filter((node) => node?.headline || node?.datePublished).map((node) => Work.parse(node));
    return works.filter((work) => !OTHER_WORK.test(work["@type"]));
  } catch {
    return [];
  }
}

/** The declared title without the site's name, which is `og:site_name` or the part that the main heading lacks. */
function titleOf(stated: string | undefined, declared: Declarations, blocks: HtmlBlock[]): string | undefined {
  const headings = blocks.filter(({ kind, level }) => kind === "heading" && level === 1).map(({ text }) => text);
  if (!stated) return headings[0];
  const site = declared.meta.get("og:site_name")?.toLowerCase();
  if (headings.includes(stated)) return stated;
  for (const { index, 0: separator } of [...stated.slice(0, 500).matchAll(TITLE_SEPARATOR)].reverse()) {
    const before = stated.slice(0, index);
    const after = stated.slice(index + separator.length);
    if (after.toLowerCase() === site || (headings.includes(before) && before.toLowerCase() !== site)) return before;
    if (before.toLowerCase() === site) return after;
  }
  return stated;
}
