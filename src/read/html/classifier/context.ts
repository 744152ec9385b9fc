import { distanceFrom, indexOfBest, type Meeting, meetings, nearBox } from "./landmarks.ts";
import type { Matrix } from "./matrix.ts";
import type { Box, Leaf, Outline } from "./outline.ts";
import { ratio, Sums, valueAt } from "./sums.ts";

/** Below this first opinion, a block is not worth a second. */
const HOPELESS = 0.015;
const NONE = -1;
const FAR = 999;

/** What the first pass thought of the page. */
class Opinion {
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

/** Adds what the first pass thought of everything around each block. Gives the blocks that got a second look. */
export function addContextFeatures(matrix: Matrix, outline: Outline, chances: number[]): Leaf[] {
  const opinion = new Opinion(outline.leaves, chances);
  const hopeful: Leaf[] = [];
  for (const leaf of outline.candidates) {
    if ((chances[leaf.index] as number) <= HOPELESS) continue;
    hopeful.push(leaf);
    matrix.push(leaf.index, nearbyOpinion(leaf, opinion));
    matrix.push(leaf.index, enclosingOpinion(leaf, opinion));
  }
  addBestBox(matrix, outline, hopeful, opinion, 0.45);
  addBestBox(matrix, outline, hopeful, opinion, 0.75);
  addLookalikes(matrix, outline, hopeful, opinion, false);
  addLookalikes(matrix, outline, hopeful, opinion, true);
  return hopeful;
}

function nearbyOpinion({ index }: Leaf, opinion: Opinion): number[] {
  const { chances, content } = opinion;
  return [
    valueAt(chances, index),
    valueAt(chances, index) / opinion.surest,
    valueAt(chances, index - 1),
    valueAt(chances, index + 1),
    valueAt(chances, index - 2),
    valueAt(chances, index + 2),
    opinion.mean(index - 4, index),
    opinion.mean(index + 1, index + 5),
    opinion.mean(index - 15, index),
    opinion.mean(index + 1, index + 16),
    ratio(content.between(0, index), content.total),
    ratio(content.between(index + 1, chances.length), content.total),
    content.total,
    content.total / opinion.size.total,
    opinion.sureShare,
  ];
}

function enclosingOpinion(leaf: Leaf, opinion: Opinion): number[] {
  const { chances, content, sure, headings } = opinion;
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
    opinion.mean(
      leaf.block.kind === "heading" ? index + 1 : heading,
      nextHeading === NONE ? chances.length : nextHeading,
    ),
    opinion.meanOfOthers(near, index),
    opinion.meanOfOthers(middle, index),
    opinion.meanOfOthers(far, index),
    opinion.votes.of(near) / (near.end - near.first),
    content.share(near),
    content.share(middle),
    content.share(far),
  ];
}

/** Where each block stands from the box that best holds the content. A higher `bar` asks for a purer box. */
function addBestBox(matrix: Matrix, { boxes }: Outline, hopeful: Leaf[], opinion: Opinion, bar: number): void {
  const { content, size, chances } = opinion;
  const scores: number[] = [];
  for (const box of boxes) scores.push(content.of(box) - bar * size.of(box) + box.depth * 1e-6);
  const best = boxes[indexOfBest(scores)] as Box;
  const met = meetings(boxes, best);
  const [share, mean] = [content.share(best), opinion.mean(best.first, best.end)];
  for (const { index, box } of hopeful) {
    const { steps, landmarkSteps } = met[box.index] as Meeting;
    const distance = distanceFrom(best, index);
    matrix.push(index, [share, mean, distance, steps, landmarkSteps, distance ? mean - valueAt(chances, index) : -1]);
  }
}

/** The opinion of blocks that are marked up alike, or lie in boxes that are. */
function addLookalikes(matrix: Matrix, { leaves }: Outline, hopeful: Leaf[], opinion: Opinion, isWider: boolean): void {
  const groups = new Map<number, { content: number; size: number }>();
  for (const { index, box } of leaves) {
    const { path } = isWider ? box.wider : box;
    const group = groups.get(path) ?? { content: 0, size: 0 };
    if (group.size === 0) groups.set(path, group);
    group.content += opinion.content.at(index);
    group.size += opinion.size.at(index);
  }
  for (const { index, box } of hopeful) {
    const { content, size } = groups.get((isWider ? box.wider : box).path) as { content: number; size: number };
    matrix.push(index, [ratio(content, size), ratio(content, opinion.content.total)]);
  }
}
