import { IN } from "../element.ts";
import type { Box, Leaf, Outline } from "./outline.ts";
import { ratio, type Sums } from "./sums.ts";
import { shapeOf } from "./tokens.ts";

/** The share of a block's words found in some text, and the share of that text's words that the block has. */
export interface WordOverlap {
  within: number;
  covers: number;
}

export class WordSet {
  private readonly tokens: Set<number>;
  /** A bit filter on each token's low bits, which rejects most tokens faster than the set does. */
  private readonly hints = new Uint8Array(64);

  constructor(text: string) {
    this.tokens = new Set(shapeOf(text.slice(0, 1000)).tokens);
    for (const token of this.tokens) this.hints[token & 63] = (this.hints[token & 63] as number) | hintOf(token);
  }

  overlap({ tokens }: Leaf): WordOverlap {
    let shared = 0;
    for (const token of tokens) {
      if ((this.hints[token & 63] as number) & hintOf(token) && this.tokens.has(token)) shared++;
    }
    return { within: ratio(shared, tokens.length), covers: Math.min(1, ratio(shared, this.tokens.size)) };
  }
}

const hintOf = (token: number): number => 1 << ((token >> 6) & 7);

/** The index of the block that is most like the title, and marked up most like a headline. */
export function headlineOf(leaves: Leaf[], title: WordSet): number {
  const scores: number[] = [];
  for (const leaf of leaves) {
    const { within, covers } = title.overlap(leaf);
    const { heading, inside } = leaf.block.element;
    scores.push(
      within * Math.sqrt(covers) + (heading === 1 ? 0.6 : heading ? 0.25 : 0) - (inside & IN.link ? 0.15 : 0),
    );
  }
  return indexOfBest(scores);
}

export function indexOfBest(scores: number[]): number {
  let best = 0;
  for (let index = 1; index < scores.length; index++) {
    if ((scores[index] as number) > (scores[best] as number)) best = index;
  }
  return best;
}

/** The smallest box around a block that holds another block too. */
export function nearBox({ box }: Leaf): Box {
  return box.end - box.first > 1 ? box : box.wider;
}

/** The box with the most prose close beneath it. */
export function densestBox({ boxes, leaves }: Outline, prose: Sums): Box {
  const scores = new Array<number>(boxes.length).fill(0);
  for (let index = 0; index < leaves.length; index++) {
    let holder = nearBox(leaves[index] as Leaf);
    for (let share = 1; share > 0.2; share /= 2) {
      scores[holder.index] = (scores[holder.index] as number) + prose.at(index) * share;
      if (holder.wider === holder) break;
      holder = holder.wider;
    }
  }
  return boxes[indexOfBest(scores)] as Box;
}

/** How many blocks before (negative) or after a box the block at `index` stands. */
export function distanceFrom({ first, end }: Box, index: number): number {
  return index < first ? index - first : Math.max(0, index + 1 - end);
}

/** The smallest box that holds both a box and the landmark, and the number of `wider` steps to it from each. */
export interface CommonAncestor {
  at: Box;
  steps: number;
  landmarkSteps: number;
}

/** Each box's common ancestor with `landmark`, by box index. */
export function commonAncestors(boxes: Box[], landmark: Box): CommonAncestor[] {
  const found = new Array<CommonAncestor>(boxes.length);
  let landmarkSteps = 0;
  for (let at: Box | undefined = landmark; at; at = at.parent) {
    found[at.index] = { at, steps: 0, landmarkSteps };
    if (at.wider === at.parent) landmarkSteps++;
  }
  for (const { index, parent, wider } of boxes) {
    if (found[index] || !parent) continue;
    const above = found[parent.index] as CommonAncestor;
    found[index] =
      wider === parent ? { at: above.at, steps: above.steps + 1, landmarkSteps: above.landmarkSteps } : above;
  }
  return found;
}
