import { type Element, type HtmlBlock, IN } from "../element.ts";
import type { ParsedHtml } from "../parse.ts";
import { addOpeningTokens, HASH_SEED, hashOfStart, mix, nameTokens, shapeOf, type TextShape } from "./tokens.ts";

/** An element that holds text. Its blocks are those from `first` up to `end`. */
export interface Box {
  index: number;
  element: Element;
  parent: Box | undefined;
  /** The nearest ancestor that holds more blocks. The root is its own. */
  wider: Box;
  first: number;
  end: number;
  depth: number;
  /** Shared by boxes reached through the same tags and classes. */
  path: number;
  /** The same, counting only block tags. */
  loosePath: number;
  tokens: number[];
}

export interface Leaf extends TextShape {
  index: number;
  block: HtmlBlock;
  box: Box;
  linkShare: number;
  /** Shared by blocks that begin with the same text. */
  opening: number;
}

export interface Outline {
  /** Parents come before their children. */
  boxes: Box[];
  leaves: Leaf[];
  /** The leaves that the model scores. */
  candidates: Leaf[];
  title: string;
  description: string;
  /** Whether the page declares itself each of `GENRES`. */
  genres: boolean[];
  isArticle: boolean;
}

const NO_TOKENS = nameTokens("");
const LINKED_TYPE = /"@type"\s?:\s?\[?"(\w+)/g;
const DISCUSSION = /Discussion|QAPage/;
const GENRES = [
  /^article$/,
  /NewsArticle/,
  /Article|BlogPosting/,
  /^product|^Product$/,
  DISCUSSION,
  /FAQPage/,
  /ItemList|Collection/,
];

export function outlineOf({ blocks, declared }: ParsedHtml): Outline {
  const builder = new BoxBuilder();
  const leaves: Leaf[] = [];
  for (const block of blocks) leaves.push(leafOf(block, leaves.length, builder.boxOf(block.element, leaves.length)));
  const { boxes } = builder;
  for (const { parent, end } of boxes.toReversed()) if (parent) parent.end = Math.max(parent.end, end);
  for (const box of boxes) {
    const { parent } = box;
    box.wider = !parent ? box : parent.end - parent.first > box.end - box.first ? parent : parent.wider;
  }
  const { meta, title } = declared;
  const linkedTypes = declared.linkedData.flatMap((json) =>
    [...json.matchAll(LINKED_TYPE)].map(([, type = ""]) => type),
  );
  const types = [meta.get("og:type") ?? "", ...new Set(linkedTypes)];
  return {
    genres: [...GENRES.map((genre) => types.some((type) => genre.test(type))), meta.has("article:published_time")],
    isArticle: types.some((type) => /article|BlogPosting/i.test(type)) && !types.some((type) => DISCUSSION.test(type)),
    boxes,
    leaves,
    candidates: leaves.filter(isCandidate),
    title: meta.get("og:title") ?? title ?? "",
    description: meta.get("og:description") ?? meta.get("description") ?? "",
  };
}

function leafOf(block: HtmlBlock, index: number, box: Box): Leaf {
  const { text, linkChars } = block;
  const { words, capitalized, upperCase, digits, commas, stops, symbols, tokens } = shapeOf(text);
  addOpeningTokens(tokens);
  box.end = index + 1;
  const [linkShare, opening] = [linkChars / text.length, hashOfStart(text, 80)];
  return {
    words,
    capitalized,
    upperCase,
    digits,
    commas,
    stops,
    symbols,
    tokens,
    index,
    block,
    box,
    linkShare,
    opening,
  };
}

/**
 * Skips obvious menu entries (two blocks in five): short links in nav-like elements, or in a run outside the article.
 */
function isCandidate(leaf: Leaf, index: number, leaves: Leaf[]): boolean {
  const { inside } = leaf.block.element;
  if (!isShortLink(leaf)) return true;
  if (inside & (IN.nav | IN.footer | IN.header | IN.aside | IN.hidden | IN.dialog)) return false;
  return (inside & (IN.main | IN.article)) !== 0 || index < 2 || !leaves.slice(index - 2, index + 3).every(isShortLink);
}

function isShortLink({ linkShare, words, block }: Leaf): boolean {
  return linkShare > 0.9 && words < 8 && block.kind !== "row" && block.kind !== "heading";
}

class BoxBuilder {
  readonly boxes: Box[] = [];

  boxOf(element: Element, firstBlock: number): Box {
    const { parent, index } = element;
    if (index >= 0) return this.boxes[index] as Box;
    const unseen: Element[] = [element];
    let known = parent;
    for (; known && known.index < 0; known = known.parent) unseen.push(known);
    let box = known && this.boxes[known.index];
    for (let next = unseen.pop(); next; next = unseen.pop()) box = this.add(next, box, firstBlock);
    return box as Box;
  }

  private add(element: Element, parent: Box | undefined, first: number): Box {
    const { isCustom, isBlock, initials } = element.traits;
    const names = isCustom ? `${element.tag} ${element.names}` : element.names;
    const tokens = names === "" ? NO_TOKENS : nameTokens(names);
    const tagHash = mix(mix(initials[0], initials[1]), initials[2]);
    const path = mix(mix(mix(parent?.path ?? HASH_SEED, tagHash), tokens.at(0) ?? 0), tokens.at(1) ?? 0);
    const above = parent?.loosePath ?? HASH_SEED;
    const loosePath = isBlock ? mix(above, tagHash) : above;
    element.index = this.boxes.length;
    const depth = (parent?.depth ?? 0) + 1;
    const box = {
      index: element.index,
      element,
      parent,
      wider: parent,
      first,
      end: first,
      depth,
      path,
      loosePath,
      tokens,
    };
    this.boxes.push(box as Box);
    return box as Box;
  }
}
