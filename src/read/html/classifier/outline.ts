import type { Element, HtmlBlock } from "../element.ts";
import type { ParsedHtml } from "../parse.ts";
import { BLOCK_TAGS } from "../tags.ts";
import { HASH_SEED, mix, nameTokens, openingTokens, shapeOf, type TextShape } from "./tokens.ts";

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
  block: HtmlBlock;
  box: Box;
}

export interface Outline {
  /** Parents come before their children. */
  boxes: Box[];
  leaves: Leaf[];
  title: string;
  description: string;
  /** Whether the page declares itself each of `GENRES`. */
  genres: boolean[];
}

const GENRES = [
  /^article$/,
  /NewsArticle/,
  /Article|BlogPosting/,
  /^product|^Product$/,
  /Discussion|QAPage/,
  /FAQPage/,
  /ItemList|Collection/,
];

export function outlineOf({ blocks, declared }: ParsedHtml): Outline {
  const builder = new BoxBuilder();
  const leaves = blocks.map((block, index): Leaf => {
    const box = builder.boxOf(block.element, index);
    box.end = index + 1;
    const { words, capitalized, upperCase, digits, commas, stops, symbols, tokens } = shapeOf(block.text);
    tokens.push(...openingTokens(tokens));
    return { words, capitalized, upperCase, digits, commas, stops, symbols, tokens, block, box };
  });
  const { boxes } = builder;
  for (const { parent, end } of boxes.toReversed()) if (parent) parent.end = Math.max(parent.end, end);
  for (const box of boxes) {
    const { parent } = box;
    box.wider = !parent ? box : parent.end - parent.first > box.end - box.first ? parent : parent.wider;
  }
  const { meta, title } = declared;
  const linkedTypes = declared.linkedData.flatMap((json) => json.match(/(?<="@type"\s?:\s?\[?")\w+/g) ?? []);
  const types = [meta.get("og:type") ?? "", ...new Set(linkedTypes)];
  return {
    genres: [...GENRES.map((genre) => types.some((type) => genre.test(type))), meta.has("article:published_time")],
    boxes,
    leaves,
    title: meta.get("og:title") ?? title ?? "",
    description: meta.get("og:description") ?? meta.get("description") ?? "",
  };
}

class BoxBuilder {
  readonly boxes: Box[] = [];
  private readonly tokensByNames = new Map<string, number[]>();

  boxOf(element: Element, firstBlock: number): Box {
    const unseen: Element[] = [];
    let known: Element | undefined = element;
    for (; known && known.index < 0; known = known.parent) unseen.push(known);
    let box = known && this.boxes[known.index];
    for (const next of unseen.reverse()) box = this.add(next, box, firstBlock);
    return box as Box;
  }

  private add(element: Element, parent: Box | undefined, first: number): Box {
    const { tag } = element;
    const names = tag.includes("-") ? `${tag} ${element.names}` : element.names;
    const tokens = this.tokensByNames.get(names) ?? nameTokens(names);
    this.tokensByNames.set(names, tokens);
    const tagHash = mix(mix(tag.length, tag.charCodeAt(0)), tag.charCodeAt(1) || 0);
    const path = mix(mix(mix(parent?.path ?? HASH_SEED, tagHash), tokens[0] ?? 0), tokens[1] ?? 0);
    const above = parent?.loosePath ?? HASH_SEED;
    const loosePath = BLOCK_TAGS.has(tag) ? mix(above, tagHash) : above;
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
