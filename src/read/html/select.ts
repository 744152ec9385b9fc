import { dropComments, isInterruption, withoutHiddenFragments, withoutRepeats } from "./boilerplate.ts";
import type { Classifier } from "./classifier/classifier.ts";
import { outlineOf } from "./classifier/outline.ts";
import { type Element, type HtmlBlock, IN, sizeOf } from "./element.ts";
import type { ParsedHtml } from "./parse.ts";

const UNSEEN = IN.hidden | IN.noscript | IN.dialog;
const CHROME = UNSEEN | IN.nav | IN.footer | IN.aside | IN.control;
/** The model's training pages include nothing as short as a note or as long as a book. */
const FEWEST_TO_CLASSIFY = 12;
const MOST_TO_CLASSIFY = 20_000;
const SHALLOW = 10;
/** This many paragraphs side by side are a chapter, a judgment or a transcript. */
const LONG_RUN = 40;
/** Above 0.5, because training penalizes dropped content more than kept boilerplate. */
const THRESHOLD = 0.57;

const WIKI_CONTENT = /(?:^| )(?:mw-parser-output|mw-content-text)(?: |$)/;
const WIKI_CLUTTER =
  /(?:^| )(?:navbox|navbox-styles|navbar|toc|hatnote|ambox|noprint|printfooter|shortdescription|sistersitebox|catlinks)(?: |$)/;

/** The blocks that are the page's main content, and whether anything marked them as such. */
export function mainContent(page: ParsedHtml, classifier: Classifier): { blocks: HtmlBlock[]; isSure: boolean } {
  const { blocks } = page;
  const article = page.declared.isWiki ? wikiArticle(blocks) : [];
  if (article.length > 0) return { blocks: article, isSure: true };
  const byMarkup = blocks.filter(({ element }) => !(element.inside & CHROME));
  if (blocks.length === 0 || blocks.length > MOST_TO_CLASSIFY || isBare(page, byMarkup))
    return { blocks: byMarkup, isSure: false };
  const outline = outlineOf(page);
  const chances = classifier.chances(outline);
  const surest = chances.reduce((most, chance) => Math.max(most, chance), 0);
  const kept = chances.map((chance) => chance > Math.min(THRESHOLD, surest * 0.6));
  keepLongRunsWhole(blocks, kept);
  keepTablesAndListsWhole(blocks, kept);
  dropComments(outline, kept);
  return {
    blocks: withoutRepeats(
      withoutHiddenFragments(blocks.filter((block, index) => kept[index] && !isInterruption(block))),
    ),
    isSure: surest > THRESHOLD,
  };
}

/** Whether, once its marked navigation is gone, the page has nothing else that could be a menu or a teaser. */
function isBare({ blocks, depth }: ParsedHtml, byMarkup: HtmlBlock[]): boolean {
  const links = byMarkup.filter(({ linkChars, text }) => linkChars > text.length * 0.8);
  if (byMarkup.length === 0) return false;
  if (blocks.length < FEWEST_TO_CLASSIFY && links.length === 0) return true;
  const linked = byMarkup.reduce((sum, { linkChars }) => sum + linkChars, 0);
  if (depth <= SHALLOW && linked < sizeOf(byMarkup) / 50 && byMarkup.length > LONG_RUN) return true;
  const named = byMarkup.filter(({ element }) => element.names || element.parent?.names);
  return links.length <= byMarkup.length / 20 && named.length <= byMarkup.length / 20;
}

/** MediaWiki marks its article and its clutter exactly. Its infoboxes and lists of links are content. */
function wikiArticle(blocks: HtmlBlock[]): HtmlBlock[] {
  const places = new Map<Element | undefined, "outside" | "article" | "clutter">([[undefined, "outside"]]);
  return blocks.filter(({ element }) => {
    const unseen: Element[] = [];
    let known: Element | undefined = element;
    for (; known && !places.has(known); known = known.parent) unseen.push(known);
    let place = places.get(known) ?? "outside";
    for (const next of unseen.reverse()) {
      if (place === "outside" && WIKI_CONTENT.test(next.names)) place = "article";
      else if (place === "article" && WIKI_CLUTTER.test(next.names)) place = "clutter";
      places.set(next, place);
    }
    // Rows of collapsed tables are hidden, and still part of the article.
    return place === "article" && (element.tag === "tr" || !(element.inside & UNSEEN));
  });
}

/** Keeps long runs of paragraphs whole. The model saw few long pages in training, and drops parts of them. */
function keepLongRunsWhole(blocks: HtmlBlock[], kept: boolean[]): void {
  const runs = new Map<Element | undefined, number[]>();
  blocks.forEach(({ text, linkChars, element }, index) => {
    if (text.length < 100 || linkChars > text.length / 4 || element.inside & CHROME) return;
    const run = runs.get(element.parent) ?? runs.set(element.parent, []).get(element.parent);
    run?.push(index);
  });
  for (const run of runs.values()) {
    if (run.length < LONG_RUN || run.filter((index) => kept[index]).length < LONG_RUN / 4) continue;
    for (let index = run[0] ?? 0; index <= (run.at(-1) ?? 0); index++) {
      const { text, linkChars, element } = blocks[index] as HtmlBlock;
      kept[index] ||= linkChars < text.length / 2 && !(element.inside & (CHROME | IN.figure));
    }
  }
}

/** Tables and lists often state relations as bare links, which the model mistakes for a menu. */
function keepTablesAndListsWhole(blocks: HtmlBlock[], kept: boolean[]): void {
  for (let first = 0, end = 1; first < blocks.length; first = end++) {
    const { kind, group } = blocks[first] as HtmlBlock;
    if (kind !== "row" && kind !== "item") continue;
    while (blocks[end]?.kind === kind && blocks[end]?.group === group) end++;
    const lines = blocks.slice(first, end);
    if (lines.length < 2 || lines.some(({ element }) => element.inside & CHROME)) continue;
    const isBetween = kept[first - 1] && kept[end];
    const isWanted =
      kind === "row"
        ? isBetween || kept.slice(first, end).filter(Boolean).length >= lines.length / 3
        : kept[first - 1] && (isBetween || blocks[first - 1]?.text.endsWith(":")) && lines.every(namesSomething);
    if (isWanted) kept.fill(true, first, end);
  }
}

/** A short item that is neither a headline nor a line of a table of contents. */
function namesSomething({ text, spans, element }: HtmlBlock): boolean {
  return text.length < 45 && element.names === "" && !spans?.[0]?.href?.startsWith("#");
}
