import { type Element, type HtmlBlock, IN } from "./element.ts";
import { isDeclared, type NameTag } from "./name-tags.ts";

/** One writer's part of a page, as a range of the page's blocks. */
export interface Post {
  name: string;
  isDeclared: boolean;
  first: number;
  end: number;
}

interface Label {
  tag: NameTag;
  index: number;
}

const UNSEEN = IN.hidden | IN.dialog | IN.nav | IN.control;
const LONGEST_LABEL = 160;
const MOST_KINDS_OF_LABEL = 100;
const LONGEST_LEAD_IN = 40;
/** A name after these is not the writer's. */
const SOMEONE_ELSE = /\b(?:edited|modified|reply(?:ing)? to|reactions?|likes?|liked|thanks|thanked|last post|quote)\b/i;

/** What tells the like parts of different posts from other parts. Numbers and later classes vary from post to post. */
export function shapeOf({ tag, names, parent }: Element): string {
  const kind = (written = ""): string => /[^\s\d]*/.exec(written.trimStart())?.[0] ?? "";
  return `${parent?.tag}.${kind(parent?.names)} ${tag}.${kind(names)}`;
}

/** Whether the name heads a post, and is not just mentioned in one. */
function isLabel({ text, kind, nameTag }: HtmlBlock, above = ""): boolean {
  if (!nameTag || nameTag.element.inside & (UNSEEN | IN.quote | IN.caption) || nameTag.start > LONGEST_LEAD_IN)
    return false;
  const [before, after] = [text.slice(0, nameTag.start), text.slice(nameTag.start).split(nameTag.name)[1] ?? ""];
  if (SOMEONE_ELSE.test(before) || (!isDeclared(nameTag) && /^edited\b/i.test(above))) return false;
  if (before === "" && (kind === "row" || /^ ?:/.test(after))) return true;
  return text.length <= LONGEST_LABEL && !/\p{Ll}{2}[.!?]$/u.test(after);
}

/** The range of blocks that each element holds. */
function rangesOf(blocks: HtmlBlock[]): Map<Element, { first: number; end: number }> {
  const ranges = new Map<Element, { first: number; end: number }>();
  for (const [index, { element }] of blocks.entries()) {
    for (let at: Element | undefined = element; at && !ranges.has(at); at = at.parent) {
      ranges.set(at, { first: index, end: index + 1 });
    }
  }
  const ended = new Set<Element>();
  for (const [index, { element }] of [...blocks.entries()].reverse()) {
    for (let at: Element | undefined = element; at && !ended.has(at); at = at.parent) {
      ended.add(at);
      ranges.set(at, { first: ranges.get(at)?.first ?? index, end: index + 1 });
    }
  }
  return ranges;
}

/**
 * The page's posts or turns: one list for each way in which it marks writers' names. `hasWords` says whether a block
 * is content, other than a writer's name.
 */
export function findPosts(blocks: HtmlBlock[], hasWords: (index: number) => boolean): Post[][] {
  const groups = new Map<string, Label[]>();
  for (const [index, block] of blocks.entries()) {
    if (!block.nameTag || !isLabel(block, blocks[index - 1]?.text)) continue;
    const [shape, label] = [shapeOf(block.nameTag.element), { tag: block.nameTag, index }];
    if (!groups.get(shape)?.push(label)) groups.set(shape, [label]);
  }
  const repeated = [...groups.values()].filter((labels) => new Set(labels.map(({ tag }) => tag.name)).size > 1);
  if (repeated.length === 0 || repeated.length > MOST_KINDS_OF_LABEL) return [];
  const ranges = rangesOf(blocks);
  const wordsBefore = [0];
  for (const index of blocks.keys()) wordsBefore.push((wordsBefore[index] ?? 0) + Number(hasWords(index)));
  const isFilled = (first: number, end: number): boolean => (wordsBefore[end] ?? 0) > (wordsBefore[first] ?? 0);

  return repeated.map((labels) =>
    labels.map(({ tag, index }, nth): Post => {
      const [previous, next] = [labels[nth - 1]?.index ?? -1, labels[nth + 1]?.index ?? blocks.length];
      // The post is the widest element around the name that holds no other name of the list.
      let own = { first: index, end: index + 1 };
      let shared = own;
      for (let at = blocks[index]?.element; at; at = at.parent) {
        shared = ranges.get(at) ?? own;
        if (shared.first <= previous || shared.end > next) break;
        own = shared;
      }
      // Or names and words stand side by side, and a turn lasts until the next name.
      const isFlat = own.end - own.first <= 3 && !isFilled(index + 1, own.end) && !isFilled(own.first, index);
      return {
        name: tag.name,
        isDeclared: isDeclared(tag),
        first: own.first,
        end: isFlat ? Math.min(next, shared.end) : own.end,
      };
    }),
  );
}
