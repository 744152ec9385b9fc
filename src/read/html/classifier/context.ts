import { type CommonAncestor, commonAncestors, distanceFrom, indexOfBest, nearBox } from "./landmarks.ts";
import type { Matrix } from "./matrix.ts";
import type { Box, Leaf, Outline } from "./outline.ts";
import { ratio, Sums, valueAt } from "./sums.ts";

/** A block that scores no more than this in the first pass skips the second. */
const MIN_FIRST_PASS_CHANCE = 0.015;
const NONE = -1;
const FAR = 999;

/** The first pass's scores for the page. */
class FirstPass {
  readonly chances: number[];
  readonly size = new Sums();
  /** Each block's size times its chance. */
  readonly content = new Sums();
  readonly votes = new Sums();
  readonly sure: Nearest;
  readonly headings: Nearest;
  readonly surest: number;
  readonly sureShare: number;

  constructor(leaves: Leaf[], chances: number[]) {
    const isSure: boolean[] = [];
    const isHeading: boolean[] = [];
    let sureContent = 0;
    for (const { index, words, block } of leaves) {
      const chance = chances[index] as number;
      this.size.push(words + 1);
      this.content.push((words + 1) * chance);
      this.votes.push(chance);
      sureContent += (words + 1) * chance * chance;
      isSure.push(chance > 0.7 && words > 7);
      isHeading.push(block.kind === "heading");
    }
    this.chances = chances;
    this.sure = nearestMarked(isSure);
    this.headings = nearestMarked(isHeading);
    this.surest = valueAt(chances, indexOfBest(chances));
    this.sureShare = ratio(sureContent, this.content.total);
  }

  mean(first: number, end: number): number {
    return ratio(this.content.between(first, end), this.size.between(first, end));
  }

  meanOfOthers(box: Box, index: number): number {
    return ratio(this.content.of(box) - this.content.at(index), this.size.of(box) - this.size.at(index));
  }
}

/** For each block, the nearest marked one on each side, or `NONE`. */
interface Nearest {
  before: number[];
  after: number[];
}

function nearestMarked(marks: boolean[]): Nearest {
  const before = new Array<number>(marks.length).fill(NONE);
  const after = before.slice();
  for (let at = 1; at < marks.length; at++) before[at] = marks[at - 1] ? at - 1 : (before[at - 1] as number);
  for (let at = marks.length - 2; at >= 0; at--) after[at] = marks[at + 1] ? at + 1 : (after[at + 1] as number);
  return { before, after };
}

/** Adds features from the first-pass scores around each block. Returns the blocks that need a second pass. */
export function addContextFeatures(matrix: Matrix, outline: Outline, chances: number[]): Leaf[] {
  const firstPass = new FirstPass(outline.leaves, chances);
  const shortlist: Leaf[] = [];
  for (const leaf of outline.candidates) {
    if ((chances[leaf.index] as number) <= MIN_FIRST_PASS_CHANCE) continue;
    shortlist.push(leaf);
    matrix.push(leaf.index, nearbyScores(leaf, firstPass));
    matrix.push(leaf.index, enclosingScores(leaf, firstPass));
  }
  addBestBox(matrix, outline, shortlist, firstPass, 0.45);
  addBestBox(matrix, outline, shortlist, firstPass, 0.75);
  addLookalikes(matrix, outline, shortlist, firstPass, false);
  addLookalikes(matrix, outline, shortlist, firstPass, true);
  return shortlist;
}

function nearbyScores({ index }: Leaf, firstPass: FirstPass): number[] {
  const { chances, content } = firstPass;
  return [
    valueAt(chances, index),
    valueAt(chances, index) / firstPass.surest,
    valueAt(chances, index - 1),
    valueAt(chances, index + 1),
    valueAt(chances, index - 2),
    valueAt(chances, index + 2),
    firstPass.mean(index - 4, index),
    firstPass.mean(index + 1, index + 5),
    firstPass.mean(index - 15, index),
    firstPass.mean(index + 1, index + 16),
    ratio(content.between(0, index), content.total),
    ratio(content.between(index + 1, chances.length), content.total),
    content.total,
    content.total / firstPass.size.total,
    firstPass.sureShare,
  ];
}

function enclosingScores(leaf: Leaf, firstPass: FirstPass): number[] {
  const { chances, content, sure, headings } = firstPass;
  const { index } = leaf;
  const before = sure.before[index] as number;
  const after = sure.after[index] as number;
  const heading = headings.before[index] as number;
  const nextHeading = headings.after[index] as number;
  const near = nearBox(leaf);
  const middle = near.wider;
  const far = middle.wider;
  return [
    before === NONE ? FAR : index - before,
    after === NONE ? FAR : after - index,
    before === NONE ? -1 : Number(before >= near.first) + Number(before >= middle.first),
    after === NONE ? -1 : Number(after < near.end) + Number(after < middle.end),
    valueAt(chances, heading),
    firstPass.mean(
      leaf.block.kind === "heading" ? index + 1 : heading,
      nextHeading === NONE ? chances.length : nextHeading,
    ),
    firstPass.meanOfOthers(near, index),
    firstPass.meanOfOthers(middle, index),
    firstPass.meanOfOthers(far, index),
    firstPass.votes.of(near) / (near.end - near.first),
    content.share(near),
    content.share(middle),
    content.share(far),
  ];
}

/** Each block's position relative to the box that best fits the content. A higher `minShare` favours a tighter box. */
function addBestBox(
  matrix: Matrix,
  { boxes }: Outline,
  shortlist: Leaf[],
  firstPass: FirstPass,
  minShare: number,
): void {
  const { content, size, chances } = firstPass;
  const scores: number[] = [];
  for (const box of boxes) scores.push(content.of(box) - minShare * size.of(box) + box.depth * 1e-6);
  const best = boxes[indexOfBest(scores)] as Box;
  const ancestors = commonAncestors(boxes, best);
  const [share, mean] = [content.share(best), firstPass.mean(best.first, best.end)];
  for (const { index, box } of shortlist) {
    const { steps, landmarkSteps } = ancestors[box.index] as CommonAncestor;
    const distance = distanceFrom(best, index);
    matrix.push(index, [share, mean, distance, steps, landmarkSteps, distance ? mean - valueAt(chances, index) : -1]);
  }
}

/** The first-pass scores of blocks with the same markup path or, with `isWider`, in boxes with the same path. */
function addLookalikes(
  matrix: Matrix,
  { leaves }: Outline,
  shortlist: Leaf[],
  firstPass: FirstPass,
  isWider: boolean,
): void {
  const groups = new Map<number, { content: number; size: number }>();
  for (const { index, box } of leaves) {
    const { path } = isWider ? box.wider : box;
    const group = groups.get(path) ?? { content: 0, size: 0 };
    if (group.size === 0) groups.set(path, group);
    group.content += firstPass.content.at(index);
    group.size += firstPass.size.at(index);
  }
  for (const { index, box } of shortlist) {
    const { content, size } = groups.get((isWider ? box.wider : box).path) as { content: number; size: number };
    matrix.push(index, [ratio(content, size), ratio(content, firstPass.content.total)]);
  }
}
