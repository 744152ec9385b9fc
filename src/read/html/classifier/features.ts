import { IN } from "../element.ts";
import { densestBox, indexOfBest, likenessTo, meetings } from "./landmarks.ts";
import { isTelling } from "./lexicon.ts";
import { Matrix } from "./matrix.ts";
import { KIND_COUNT, kindsOf } from "./name-kinds.ts";
import type { Box, Leaf, Outline } from "./outline.ts";
import { Groups, ratio, Sums } from "./sums.ts";

const TAG_ORDER = ["p", "blockquote", "pre", "tr", "td", "dd", "li", "div", "section", "figcaption", "button"];
const SENTENCE_END = /[.!?。！？।]["'”’“»«)]?$/;
const INSIDE_BITS = Object.values(IN);

interface Totals {
  words: Sums;
  /** Words outside links, in blocks that read like sentences. */
  prose: Sums;
  linked: Sums;
  images: Sums;
  fields: Sums;
  headings: Sums;
}

const linkShare = ({ block }: Leaf): number => ratio(block.linkChars, block.text.length);

function proseIn(leaf: Leaf): number {
  const isChrome = leaf.block.element.inside & (IN.nav | IN.footer | IN.aside | IN.dialog | IN.hidden);
  return leaf.words >= 10 && leaf.stops + leaf.commas > 0
    ? leaf.words * (1 - linkShare(leaf)) * (isChrome ? 0.2 : 1)
    : 0;
}

/** The features that come from the page alone, with nothing learned. */
export function pageFeatures(outline: Outline): Matrix {
  const { leaves } = outline;
  const matrix = new Matrix(leaves.length);
  const totals: Totals = {
    words: new Sums(leaves.map(({ words }) => words)),
    prose: new Sums(leaves.map(proseIn)),
    linked: new Sums(leaves.map((leaf) => leaf.words * linkShare(leaf))),
    images: new Sums(leaves.map(({ block }) => block.images)),
    fields: new Sums(leaves.map(({ block }) => block.fields)),
    headings: new Sums(leaves.map(({ block }) => Number(block.kind === "heading"))),
  };
  matrix.append((index) => ownFeatures(leaves[index] as Leaf));
  const genres = outline.genres.map(Number);
  matrix.append(() => genres);
  addMarkup(matrix, outline, totals);
  addNeighbours(matrix, leaves, totals);
  addContainers(matrix, outline, totals);
  addLookalikes(matrix, leaves, totals);
  addLandmarks(matrix, outline, totals);
  return matrix;
}

function ownFeatures(leaf: Leaf): number[] {
  const { block, words } = leaf;
  const { text, spans = [] } = block;
  const ending = text.slice(-3);
  const href = spans[0]?.href;
  return [
    words,
    ratio(text.length, words),
    linkShare(leaf),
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
    ratio(spans[0]?.start ?? text.length, text.length),
  ];
}

/** What the block lies inside: by tag, and by the names of its ancestors. */
function addMarkup(matrix: Matrix, outline: Outline, { prose }: Totals): void {
  const { boxes, leaves } = outline;
  // For each kind of name, the nearest ancestor that has it: the less of the page's prose it holds, the more it tells.
  const nearest: number[][] = [];
  const none = new Array<number>(KIND_COUNT).fill(2);
  for (const box of boxes) {
    const above = nearest[box.parent?.index ?? 0] ?? none;
    const kinds = isTelling(box, outline) ? kindsOf(box.tokens) : 0;
    nearest.push(kinds === 0 ? above : above.map((share, kind) => (kinds & (1 << kind) ? prose.share(box) : share)));
  }
  matrix.append((index) => nearest[leaves[index]?.box.index ?? 0] ?? none);
  const byInside = new Map<number, number[]>();
  const proseByInside = new Map<number, number>();
  leaves.forEach(({ block: { element } }, index) => {
    proseByInside.set(element.inside, (proseByInside.get(element.inside) ?? 0) + prose.between(index, index + 1));
  });
  const shareIn = (bit: number): number =>
    ratio(
      [...proseByInside].reduce((sum, [inside, words]) => sum + (inside & bit ? words : 0), 0),
      prose.total,
    );
  const shares = INSIDE_BITS.map(shareIn);
  // Positive inside such an element and negative outside, by how much of the page's prose such elements hold.
  for (const inside of proseByInside.keys()) {
    byInside.set(
      inside,
      INSIDE_BITS.map((bit, at) =>
        inside & bit ? 1 + (shares[at] ?? 0) : bit & (IN.main | IN.article | IN.articleBody) ? -(shares[at] ?? 0) : 0,
      ),
    );
  }
  matrix.append((index) => byInside.get(leaves[index]?.block.element.inside ?? 0) ?? []);
}

function addNeighbours(matrix: Matrix, leaves: Leaf[], { words, prose, linked }: Totals): void {
  const linkedAround = (first: number, end: number): number =>
    ratio(linked.between(first, end), words.between(first, end));
  matrix.append((index) => [
    index / leaves.length,
    ratio(prose.between(0, index), prose.total),
    ratio(prose.between(index + 1, leaves.length), prose.total),
    prose.total,
    ratio(prose.total, words.total),
    leaves.length,
    leaves[index - 1]?.words ?? 0,
    leaves[index + 1]?.words ?? 0,
    linkedAround(index - 1, index),
    linkedAround(index + 1, index + 2),
    leaves[index - 1]?.block.element.heading ?? 0,
    leaves[index + 1]?.block.images ?? 0,
    leaves[index + 1]?.block.fields ?? 0,
    prose.between(index - 4, index),
    prose.between(index + 1, index + 5),
    linkedAround(index - 5, index + 6),
  ]);
}

function addContainers(matrix: Matrix, { boxes: all, leaves }: Outline, totals: Totals): void {
  const { words, prose, linked, images, fields, headings } = totals;
  const known = new Map<Box, number[]>();
  const siblings = new Map<number, number>();
  for (const box of all) if (box.end - box.first > 1) siblings.set(box.path, (siblings.get(box.path) ?? 0) + 1);
  const linkedHeadings = new Sums(leaves.map((leaf) => (leaf.block.element.heading ? linkShare(leaf) : 0)));
  const describe = (box: Box): number[] => {
    const count = box.end - box.first;
    const size = words.of(box);
    const features = known.get(box) ?? [
      count,
      prose.share(box),
      size / count,
      ratio(linked.of(box), size),
      images.of(box) / count,
      fields.of(box),
      headings.of(box) / count,
      linkedHeadings.of(box) / count,
      siblings.get(box.path) ?? 0,
    ];
    known.set(box, features);
    return features;
  };
  let boxes = leaves.map(({ box }) => (box.end - box.first > 1 ? box : box.wider));
  matrix.append((index) => [index - (boxes[index]?.first ?? 0), (boxes[index]?.end ?? 0) - index]);
  for (let level = 0; level < 3; level++) {
    matrix.append((index) => describe(boxes[index] as Box));
    boxes = boxes.map((box) => box.wider);
  }
}

/** Blocks marked up alike, and blocks with the same text. */
function addLookalikes(matrix: Matrix, leaves: Leaf[], totals: Totals): void {
  const ones = leaves.map(() => 1);
  for (const key of ["path", "loosePath"] as const) {
    const groups = new Groups(leaves.map(({ box }) => box[key]));
    const count = groups.totals(ones);
    const words = groups.totals(leaves.map((leaf) => leaf.words));
    const prose = groups.totals(leaves.map(proseIn));
    const linked = groups.totals(leaves.map(linkShare));
    const ranks = groups.ranks();
    matrix.append((index) => {
      const size = count[index] ?? 1;
      return [
        size,
        (words[index] ?? 0) / size,
        ratio(prose[index] ?? 0, totals.prose.total),
        (linked[index] ?? 0) / size,
        (ranks[index] ?? 0) / size,
      ];
    });
  }
  const copies = new Groups(leaves.map(({ block }) => block.text.slice(0, 80)));
  const count = copies.totals(ones);
  const ranks = copies.ranks();
  matrix.append((index) => [count[index] ?? 0, ranks[index] ?? 0]);
}

/** Where the block stands from the headline, the summary and the densest prose. */
function addLandmarks(matrix: Matrix, outline: Outline, { prose }: Totals): void {
  const { boxes, leaves } = outline;
  const title = likenessTo(outline.title, leaves);
  const summary = likenessTo(outline.description, leaves);
  const headline = indexOfBest(leaves, ({ block: { element } }, index) => {
    const { within = 0, covers = 0 } = title[index] ?? {};
    return (
      within * Math.sqrt(covers) +
      (element.heading === 1 ? 0.6 : element.heading ? 0.25 : 0) -
      (element.inside & IN.link ? 0.15 : 0)
    );
  });
  const densest = densestBox(outline, prose);
  matrix.append((index) => [
    title[index]?.within ?? 0,
    title[index]?.covers ?? 0,
    summary[index]?.within ?? 0,
    summary[index]?.covers ?? 0,
    index - headline,
    prose.between(headline, index),
    prose.share(densest),
    index < densest.first ? index - densest.first : Math.max(0, index + 1 - densest.end),
    (leaves[index]?.box.depth ?? 0) - densest.depth,
  ]);
  for (const landmark of [densest, leaves[headline]?.box ?? densest]) {
    const met = meetings(boxes, landmark);
    matrix.append((index) => {
      const { at, steps, landmarkSteps } = met[leaves[index]?.box.index ?? 0] as (typeof met)[number];
      return [steps, landmarkSteps, prose.share(at), (at.end - at.first) / leaves.length];
    });
  }
}
