import { IN } from "../element.ts";
import {
  type CommonAncestor,
  commonAncestors,
  densestBox,
  distanceFrom,
  headlineOf,
  nearBox,
  WordSet,
} from "./landmarks.ts";
import { isTelling } from "./lexicon.ts";
import type { Matrix } from "./matrix.ts";
import { KIND_COUNT, kindsOf } from "./name-kinds.ts";
import type { Box, Leaf, Outline } from "./outline.ts";
import { ratio, Sums } from "./sums.ts";

const TAG_ORDER = ["p", "blockquote", "pre", "tr", "td", "dd", "li", "div", "section", "figcaption", "button"];
const SENTENCE_END = /[.!?。！？।]["'”’“»«)]?$/;
const INSIDE_BITS = Object.values(IN);
const NO_KINDS = new Array<number>(KIND_COUNT).fill(2);

class Totals {
  readonly words = new Sums();
  /** Words outside links, in blocks that read like sentences. */
  readonly prose = new Sums();
  readonly linked = new Sums();
  readonly images = new Sums();
  readonly fields = new Sums();
  readonly headings = new Sums();
  readonly linkedHeadings = new Sums();

  add(leaf: Leaf): void {
    const { block, words, linkShare } = leaf;
    this.words.push(words);
    this.prose.push(proseIn(leaf));
    this.linked.push(words * linkShare);
    this.images.push(block.images);
    this.fields.push(block.fields);
    this.headings.push(Number(block.kind === "heading"));
    this.linkedHeadings.push(block.element.heading ? linkShare : 0);
  }

  linkShare(first: number, end: number): number {
    return ratio(this.linked.between(first, end), this.words.between(first, end));
  }
}

function proseIn({ block, words, stops, commas, linkShare }: Leaf): number {
  const isChrome = block.element.inside & (IN.nav | IN.footer | IN.aside | IN.dialog | IN.hidden);
  return words >= 10 && stops + commas > 0 ? words * (1 - linkShare) * (isChrome ? 0.2 : 1) : 0;
}

/** Adds the features that come from the page alone, with nothing learned, for each of the outline's candidates. */
export function addPageFeatures(matrix: Matrix, outline: Outline): void {
  const totals = new Totals();
  for (const leaf of outline.leaves) totals.add(leaf);
  const genres = outline.genres.map(Number);
  for (const leaf of outline.candidates) {
    matrix.push(leaf.index, ownFeatures(leaf));
    matrix.push(leaf.index, genres);
  }
  addNameKinds(matrix, outline, totals);
  addEnclosingTags(matrix, outline, totals);
  for (const { index } of outline.candidates) matrix.push(index, neighbourFeatures(outline.leaves, index, totals));
  addContainers(matrix, outline, totals);
  addLookalikes(matrix, outline, totals, false);
  addLookalikes(matrix, outline, totals, true);
  addCopies(matrix, outline);
  addLandmarks(matrix, outline, totals);
}

function ownFeatures(leaf: Leaf): number[] {
  const { block, words } = leaf;
  const { text, spans = [] } = block;
  const ending = text.slice(-3);
  const firstSpan = spans.at(0);
  const href = firstSpan?.href;
  return [
    words,
    ratio(text.length, words),
    leaf.linkShare,
    spans.length,
    href === undefined ? 0 : href.startsWith("#") ? 1 : href.startsWith("http") ? 3 : 2,
    Number(spans.at(-1)?.end === text.length),
    ratio(leaf.capitalized, words),
    leaf.upperCase / text.length,
    leaf.digits / text.length,
    leaf.symbols / text.length,
    leaf.commas,
    leaf.stops,
    Number(SENTENCE_END.test(ending)),
    Number(ending.endsWith(":")),
    Number(ending.includes("…") || ending === "..."),
    block.element.heading,
    TAG_ORDER.indexOf(block.tag),
    Number(block.tag === "p"),
    Number(block.kind === "row"),
    block.element.list?.depth ?? 0,
    block.images,
    block.fields,
    leaf.box.tokens.length,
    Number(text.slice(0, 20).includes(":")),
    ratio(firstSpan?.start ?? text.length, text.length),
  ];
}

/**
 * For each kind of class name, the share of the prose in the nearest ancestor with it. Smaller is a stronger signal.
 */
function addNameKinds(matrix: Matrix, outline: Outline, { prose }: Totals): void {
  const nearest: number[][] = [];
  for (const box of outline.boxes) {
    const above = box.parent ? (nearest[box.parent.index] as number[]) : NO_KINDS;
    const kinds = isTelling(box, outline) ? kindsOf(box.tokens) : 0;
    const shares = kinds === 0 ? above : above.slice();
    for (let kind = 0; kinds >> kind; kind++) if (kinds & (1 << kind)) shares[kind] = prose.share(box);
    nearest.push(shares);
  }
  for (const { index, box } of outline.candidates) matrix.push(index, nearest[box.index] as number[]);
}

/** Positive inside each kind of element and negative outside, by how much of the page's prose such elements hold. */
function addEnclosingTags(matrix: Matrix, { leaves, candidates }: Outline, { prose }: Totals): void {
  const proseIn = new Array<number>(INSIDE_BITS.length).fill(0);
  for (const { index, block } of leaves) {
    const words = prose.at(index);
    for (let at = 0; words > 0 && block.element.inside >> at; at++) {
      if (block.element.inside & (1 << at)) proseIn[at] = (proseIn[at] as number) + words;
    }
  }
  const known = new Map<number, number[]>();
  for (const { index, block } of candidates) {
    const { inside } = block.element;
    if (!known.has(inside)) known.set(inside, enclosingTagFeatures(inside, proseIn, prose.total));
    matrix.push(index, known.get(inside) as number[]);
  }
}

function enclosingTagFeatures(inside: number, proseIn: number[], allProse: number): number[] {
  const features: number[] = [];
  for (const bit of INSIDE_BITS) {
    const share = ratio(proseIn[features.length] as number, allProse);
    features.push(inside & bit ? 1 + share : bit & (IN.main | IN.article | IN.articleBody) ? -share : 0);
  }
  return features;
}

function neighbourFeatures(leaves: Leaf[], index: number, totals: Totals): number[] {
  const { words, prose, images, fields } = totals;
  return [
    index / leaves.length,
    ratio(prose.between(0, index), prose.total),
    ratio(prose.between(index + 1, leaves.length), prose.total),
    prose.total,
    ratio(prose.total, words.total),
    leaves.length,
    words.at(index - 1),
    words.at(index + 1),
    totals.linkShare(index - 1, index),
    totals.linkShare(index + 1, index + 2),
    index > 0 ? (leaves[index - 1] as Leaf).block.element.heading : 0,
    images.at(index + 1),
    fields.at(index + 1),
    prose.between(index - 4, index),
    prose.between(index + 1, index + 5),
    totals.linkShare(index - 5, index + 6),
  ];
}

function addContainers(matrix: Matrix, { boxes, candidates }: Outline, totals: Totals): void {
  const alike = new Map<number, number>();
  for (const { first, end, path } of boxes) if (end - first > 1) alike.set(path, (alike.get(path) ?? 0) + 1);
  const known = new Array<number[]>(boxes.length);
  for (const leaf of candidates) {
    let box = nearBox(leaf);
    matrix.push(leaf.index, [leaf.index - box.first, box.end - leaf.index]);
    for (let level = 0; level < 3; level++, box = box.wider) {
      known[box.index] ??= containerFeatures(box, totals, alike.get(box.path) ?? 0);
      matrix.push(leaf.index, known[box.index] as number[]);
    }
  }
}

function containerFeatures(box: Box, totals: Totals, boxesAlike: number): number[] {
  const count = box.end - box.first;
  return [
    count,
    totals.prose.share(box),
    totals.words.of(box) / count,
    totals.linkShare(box.first, box.end),
    totals.images.of(box) / count,
    totals.fields.of(box),
    totals.headings.of(box) / count,
    totals.linkedHeadings.of(box) / count,
    boxesAlike,
  ];
}

class Lookalikes {
  count = 0;
  words = 0;
  prose = 0;
  linked = 0;
}

/** Adds totals over the blocks that share each block's markup path. */
function addLookalikes(matrix: Matrix, { leaves, candidates }: Outline, totals: Totals, isLoose: boolean): void {
  const byPath = new Map<number, Lookalikes>();
  const groups: Lookalikes[] = [];
  const ranks: number[] = [];
  for (const { index, box, words, linkShare } of leaves) {
    const path = isLoose ? box.loosePath : box.path;
    const group = byPath.get(path) ?? new Lookalikes();
    if (group.count === 0) byPath.set(path, group);
    groups.push(group);
    ranks.push(group.count++);
    group.words += words;
    group.prose += totals.prose.at(index);
    group.linked += linkShare;
  }
  for (const { index } of candidates) {
    const { count, words, prose, linked } = groups[index] as Lookalikes;
    const rank = ranks[index] as number;
    matrix.push(index, [count, words / count, ratio(prose, totals.prose.total), linked / count, rank / count]);
  }
}

/** Blocks that begin with the same text. */
function addCopies(matrix: Matrix, { leaves, candidates }: Outline): void {
  const counts = new Map<number, number>();
  const ranks: number[] = [];
  for (const { opening } of leaves) {
    const rank = counts.get(opening) ?? 0;
    ranks.push(rank);
    counts.set(opening, rank + 1);
  }
  for (const { index, opening } of candidates) matrix.push(index, [counts.get(opening) ?? 0, ranks[index] as number]);
}

/** Adds each block's position relative to the headline, the summary and the densest prose. */
function addLandmarks(matrix: Matrix, outline: Outline, { prose }: Totals): void {
  const { boxes, leaves, candidates } = outline;
  const [titleWords, summaryWords] = [new WordSet(outline.title), new WordSet(outline.description)];
  const headline = headlineOf(leaves, titleWords);
  const densest = densestBox(outline, prose);
  for (const leaf of candidates) {
    const { index } = leaf;
    const title = titleWords.overlap(leaf);
    const summary = summaryWords.overlap(leaf);
    matrix.push(index, [
      title.within,
      title.covers,
      summary.within,
      summary.covers,
      index - headline,
      prose.between(headline, index),
      prose.share(densest),
      distanceFrom(densest, index),
      leaf.box.depth - densest.depth,
    ]);
  }
  for (const landmark of [densest, (leaves[headline] as Leaf).box]) {
    const ancestors = commonAncestors(boxes, landmark);
    for (const { index, box } of candidates) {
      const { at, steps, landmarkSteps } = ancestors[box.index] as CommonAncestor;
      matrix.push(index, [steps, landmarkSteps, prose.share(at), (at.end - at.first) / leaves.length]);
    }
  }
}
