import type { Block } from "../document.ts";
import { type Element, type HtmlBlock, IN, sizeOf } from "./element.ts";
import { findPosts, type Post, shapeOf } from "./posts.ts";

const SHORTEST_PROSE = 60;
const QUOTE_NAMES = /(?:^| )(?:quote|quotecontent|quote-container|bbcode_quote|bb_blockquote)(?: |$)/;
const QUOTE_HEAD =
  /^(?:Quote from:? |Originally [Pp]osted by:? )([^\n:]{2,40}?)(?: on .*|:)?$|^(?:[^\n]{2,40}, )?([^\n:,]{2,40}?) (?:said|wrote):/;
const TIME = String.raw`(?: ?[[(]?\d\d?:\d\d(?::\d\d)?[\])]?)?`;
const NAME_WORD = String.raw`\p{Lu}[\p{L}.'’-]{0,25}`;
const TURN = new RegExp(
  `^${TIME} ?(${NAME_WORD}(?: ${NAME_WORD}){0,3})(?:, [^:]{1,50}| \\([^):]{1,50}\\))?${TIME}:(?:\\s|$)`,
  "u",
);
const MOST_SPEAKERS = 300;
const FEWEST_TURNS = 4;

/** The content, with each post or turn under its speaker, and whether it is mostly posts by several writers. */
export function withSpeakers(all: HtmlBlock[], content: HtmlBlock[]): { blocks: Block[]; isThread: boolean } {
  const kept = new Set(content);
  const hasWords = (index: number): boolean => {
    const block = all[index] as HtmlBlock;
    return kept.has(block) && block.kind !== "heading" && (!block.nameTag || block.text.length > SHORTEST_PROSE * 2);
  };
  const indexesOf = ({ first, end }: Post): number[] => Array.from({ length: end - first }, (_, nth) => first + nth);
  const postAt = new Map<number, Post>();
  for (const posts of findPosts(all, hasWords)) {
    const filled = posts.filter((post) => indexesOf(post).some((at) => hasWords(at) || isWholeTurn(all[at], kept)));
    const teasers = filled.filter((post) => indexesOf(post).some((at) => isLinkedHeadline(all[at])));
    if (filled.length < 2 || teasers.length * 2 > filled.length) continue;
    for (const post of posts) {
      for (const index of indexesOf(post)) {
        const other = postAt.get(index);
        if (!other || isCloser(post, other)) postAt.set(index, post);
      }
    }
    if (filled.length * 2 >= posts.length)
      keepShortTurns(
        posts.flatMap(indexesOf).map((at) => all[at] as HtmlBlock),
        kept,
      );
  }
  if (postAt.size === 0) return { blocks: withWrittenTurns(content), isThread: false };
  const spoken = all.filter((block, index) => kept.has(block) && postAt.has(index));
  const names = new Set([...postAt.values()].map(({ name }) => name));
  const isTranscript = all.some(({ nameTag }) => /speaker/i.test(nameTag?.element.names ?? ""));
  const isThread = names.size > 1 && !isTranscript && sizeOf(spoken) * 2 > sizeOf(content);
  return { blocks: labelled(all, kept, postAt), isThread };
}

/** As in a list of stories. A post's subject line links to a place in the thread. */
function isLinkedHeadline(block: HtmlBlock | undefined): boolean {
  return block?.kind === "heading" && !block.nameTag && block.spans?.[0]?.href?.includes("#") === false;
}

/** Whether a post has the better claim to a block that lies in both: a reply inside a post has. */
function isCloser(post: Post, other: Post): boolean {
  const isSame = Math.abs(post.first - other.first) <= 1 && post.end === other.end;
  return isSame && post.isDeclared !== other.isDeclared
    ? post.isDeclared
    : post.end - post.first < other.end - other.first;
}

/** A block such as "Ada Quill: I did.", which holds both the name and the words. */
function isWholeTurn(block: HtmlBlock | undefined, kept: Set<HtmlBlock>): boolean {
  const name = block?.nameTag?.name;
  return !!block && kept.has(block) && [`${name}: `, `${name} | `].some((start) => block.text.startsWith(start));
}

/** The classifier drops a reply such as "No.", which is known by standing where longer ones do. */
function keepShortTurns(blocks: HtmlBlock[], kept: Set<HtmlBlock>): void {
  const prose = blocks.filter((block) => kept.has(block) && !block.nameTag && block.text.length >= SHORTEST_PROSE);
  const shapes = new Set(prose.map(({ element }) => shapeOf(element)));
  for (const block of blocks) {
    const { text, linkChars, element } = block;
    const isShort = text.length < SHORTEST_PROSE * 2 && linkChars < text.length / 2 && !(element.inside & IN.hidden);
    if (isShort && shapes.has(shapeOf(element))) kept.add(block);
  }
}

function isQuoted({ quoted, element }: HtmlBlock): boolean {
  let at: Element | undefined = element;
  for (let steps = 0; at && steps < 4; steps++, at = at.parent) if (QUOTE_NAMES.test(at.names)) return true;
  return quoted === true;
}

/** Each post's words, with its writer's name before them. What a post quotes is not its writer's. */
function labelled(all: HtmlBlock[], kept: Set<HtmlBlock>, postAt: Map<number, Post>): Block[] {
  const blocks: Block[] = [];
  let named: Post | undefined;
  let quotedName = "";
  for (const [index, block] of all.entries()) {
    const post = postAt.get(index);
    const isQuote = post !== undefined && isQuoted(block);
    const head = isQuote && block.text.length < SHORTEST_PROSE * 2 ? QUOTE_HEAD.exec(block.text) : null;
    quotedName = isQuote ? (head?.[1] ?? head?.[2] ?? quotedName) : "";
    if (!kept.has(block) && !(head && kept.has(all[index + 1] as HtmlBlock))) continue;
    if (!post) blocks.push(block);
    // The name goes with the words, not with a subject line above them.
    else if (block.kind === "heading" && named !== post) blocks.push({ ...block, speaker: { name: post.name } });
    else if (isQuote) {
      blocks.push({ ...block, speaker: { name: quotedName, quoted: true } });
      named = undefined;
    } else if (block.text.replace(/:$/, "") !== post.name) {
      const speaker = { name: post.name };
      const isNamed = named === post || (block.nameTag?.name === post.name && block.text.includes(post.name));
      blocks.push(...(isNamed ? [{ ...block, speaker }] : underName({ ...block, speaker }, post.name)));
      named = post;
    }
  }
  return blocks;
}

function underName(block: Block, name: string): Block[] {
  if (block.kind !== "paragraph") return [{ kind: "paragraph", text: `${name}:`, speaker: block.speaker }, block];
  const shift = name.length + 2;
  const spans = block.spans?.map((span) => ({ ...span, start: span.start + shift, end: span.end + shift }));
  return [{ ...block, text: `${name}: ${block.text}`, spans }];
}

/** Finds the turns of an interview or a transcript whose paragraphs start with "Ada Quill:". */
function withWrittenTurns(blocks: HtmlBlock[]): Block[] {
  const labels = blocks.map(({ kind, text }) =>
    kind === "paragraph" && !/^dear /i.test(text) ? TURN.exec(text.slice(0, 160))?.[1] : undefined,
  );
  const counts = new Map<string, number>();
  for (const label of labels) if (label) counts.set(label, (counts.get(label) ?? 0) + 1);
  if (counts.size < 2 || counts.size > MOST_SPEAKERS) return blocks;
  const fullNames = [...counts.keys()].filter((label) => label.includes(" "));
  const nameOf = (label: string): string => {
    const fitting = fullNames.filter((name) => name.toLowerCase().endsWith(` ${label.toLowerCase()}`));
    if (fitting.length === 1) return fitting[0] as string;
    // One word that never recurs, such as "Note", may be no name.
    return /^(?:Q|A|Question|Answer|Frage|Antwort)$/i.test(label) || (counts.get(label) === 1 && !label.includes(" "))
      ? ""
      : label;
  };
  // "Pros:" and "Best For:" recur too, but nobody says "I" or asks a question after them.
  const talk = blocks.filter(
    ({ text }, at) => (counts.get(labels[at] ?? "") ?? 0) > 1 && /\bI\b|\?|\b[Ii]ch\b/.test(text),
  );
  const turns = labels.filter(Boolean).length;
  if (turns < FEWEST_TURNS || talk.length * 3 < turns) return blocks;
  let speaker: Block["speaker"];
  return blocks.map((block, at) => {
    const label = labels[at];
    if (label) speaker = { name: nameOf(label) };
    // After a heading the turn may go on or be over, so its speaker is unknown.
    else if (speaker && block.kind === "heading") speaker = { name: "" };
    return speaker ? { ...block, speaker } : block;
  });
}
