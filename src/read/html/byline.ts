import { isoDate } from "../dates.ts";
import { type Element, type HtmlBlock, IN } from "./element.ts";

const BYLINE_NAMES = /(?:^|[\s_-])(?:byline|author|autor)(?:[_-]?name)?(?:\s|$)/i;
const DATELINE_NAMES =
  /(?:^|[\s_-])(?:date|datum|dateline|published|pubdate|timestamp|byline|meta|posted)(?:[\s_-]|$)/i;
const OTHERS_NAMES =
  /(?:^| )(?:comments?|comment-?list|comments?[-_](?:area|list|section|body|meta|author)|related[\w-]*|sidebar|today|current-?date)(?: |$)/i;
export const BY = /^(?:(?:written|posted|analysis|opinion) )?(?:by|von|par|por|door)\b:?\s+/i;
const PUBLISHED = /^(?:first )?(?:published|posted|veröffentlicht|publié|publicado)\b/i;
const UPDATED = /\b(?:updated?|modified|edited|revised|reviewed|aktualisiert|geändert|mis à jour|actualizado)\b/i;
/** From "Updated" to the word that brings in the first date, or else to the end. */
const UPDATE_NOTE = new RegExp(`${UPDATED.source}.*?(?=published|posted|veröffentlicht|$)`, "gis");
const NAME = String.raw`\p{Lu}[\p{L}.'’-]*(?: (?:(?:van|von|de|der|da|di|la) )*\p{Lu}[\p{L}.'’-]*){1,3}`;
const NAMES = new RegExp(
  `^${NAME}(?:(?:, ${NAME})*,? (?:and|&|und|et) ${NAME})?(?= ?(?:$|[,|·•/–—(\\n-]|on |am |with ))`,
  "u",
);
const FURTHEST_HEADLINE = 30;
const LONGEST_LINE = 160;
const SHORTEST_PROSE = 100;

/** Whether an element is in a comment, a teaser or the site's frame, whose dates and names are not the article's. */
export function isAboutOthers(element: Element): boolean {
  if (element.inside & (IN.nav | IN.aside) || (element.inside & (IN.footer | IN.article)) === IN.footer) return true;
  for (let at: Element | undefined = element; at && at.tag !== "body"; at = at.parent) {
    if (at.names !== "" && at.tag !== "html" && OTHERS_NAMES.test(at.names)) return true;
  }
  return false;
}

function holds(outer: Element | undefined, inner: Element | undefined): boolean {
  for (let at = inner; at; at = at.parent) if (at === outer) return true;
  return false;
}

/** The short lines about the article: those from its headline to its first words, then those just above and below. */
export function linesAbout(all: HtmlBlock[], content: HtmlBlock[]): HtmlBlock[] {
  const paragraphs = content.filter(({ kind }) => kind !== "heading");
  const opening = paragraphs.find(({ text }) => text.length > SHORTEST_PROSE) ?? paragraphs.at(-1);
  const isHeading = ({ kind }: HtmlBlock): boolean => kind === "heading";
  const isTop = (block: HtmlBlock): boolean => isHeading(block) && block.level === 1;
  const found = all.indexOf(opening as HtmlBlock);
  const first = found < 0 ? Math.max(0, all.findLastIndex(isTop)) : found;
  const above = all.slice(0, first + 1);
  const near = above.slice(-12).find((block) => isHeading(block) && content.includes(block));
  const headline = all.indexOf(
    (above.slice(-FURTHEST_HEADLINE).findLast(isTop) ?? near ?? above.findLast(isHeading)) as HtmlBlock,
  );
  const top = headline >= 0 && first - headline < FURTHEST_HEADLINE ? headline : first;
  const last = all.indexOf(content.at(-1) as HtmlBlock);
  // A masthead with today's date may stand just above, but not in the element that holds the headline.
  let home = all[top]?.element.parent;
  if (home?.parent && !/^(?:article|main)$/.test(home.tag) && home.parent.tag !== "body") home = home.parent;
  const isOwn = ({ element }: HtmlBlock): boolean =>
    (element.inside & IN.article) !== 0 || (home?.tag !== "body" && holds(home, element));
  const bylines = above.filter(({ text, element }) => BY.test(text) && BYLINE_NAMES.test(element.names));
  const onlyByline = bylines.length === 1 ? all.indexOf(bylines[0] as HtmlBlock) : all.length;
  return [
    ...all.slice(top + 1, Math.max(first, top + 10)),
    ...all.slice(Math.max(0, top - 4), top + 1).filter(isOwn),
    ...(last < 0 ? [] : all.slice(last, last + 4).filter(({ element }) => element.inside & IN.article)),
    ...all.slice(onlyByline, onlyByline + 2),
  ].filter((block) => block.text.length < LONGEST_LINE && !isTop(block) && !isAboutOthers(block.element));
}

export function authorIn(lines: HtmlBlock[]): string | undefined {
  for (const { text, element, nameTag } of lines) {
    if (element.inside & (IN.figure | IN.quote)) continue;
    const isByline = BY.test(text) || BYLINE_NAMES.test(element.names);
    const tagged = nameTag && BYLINE_NAMES.test(nameTag.element.names) ? nameTag.name : "";
    const names = (isByline && NAMES.exec(text.replace(BY, ""))?.[0]) || NAMES.exec(tagged)?.[0];
    if (names && !isSentence(text)) return names.replace(/,? (?:and|&|und|et) |, /g, "; ");
  }
  return undefined;
}

const isSentence = (text: string): boolean => /(?: \p{Ll}+){3}.*[.!?]$/u.test(text.replace(UPDATE_NOTE, ""));

/** The day on which it was first published. Neither an update nor a date that the text tells of is that. */
export function dateIn(lines: HtmlBlock[]): string | undefined {
  for (const { text, element, times } of lines) {
    const isLabelled = BY.test(text) || PUBLISHED.test(text);
    const isDateline = DATELINE_NAMES.test(element.names) || DATELINE_NAMES.test(element.parent?.names ?? "");
    if (isSentence(text) && !isDateline) continue;
    const published = times?.find(({ names, start, datetime }, nth) => {
      const before = text.slice(times[nth - 1]?.start ?? 0, start + 10);
      const isUpdate = UPDATED.test(names.replace(/date(?=Modified)/, "")) && !/publish/i.test(names);
      return !isUpdate && !(UPDATED.test(before) && !/publish|posted/i.test(before)) && isoDate(datetime);
    });
    if (published) return published.datetime;
    if (times || !(isLabelled || isDateline) || (UPDATED.test(element.names) && !/publish/.test(element.names)))
      continue;
    const written = text.replace(UPDATE_NOTE, "");
    const date = [written, written.replace(/^\D+/, "")].find(isoDate);
    if (date) return date;
  }
  return undefined;
}
