import type { Box, Leaf, Outline } from "./outline.ts";
import { ratio, type Sums } from "./sums.ts";
import { shapeOf } from "./tokens.ts";

/** For each block: the share of its words found in `text`, and the share of that text's words that it has. */
export function likenessTo(text: string, leaves: Leaf[]): { within: number; covers: number }[] {
  const wanted = new Set(shapeOf(text.slice(0, 1000)).tokens);
  return leaves.map(({ tokens }) => {
    const shared = tokens.reduce((count, token) => count + Number(wanted.has(token)), 0);
    return { within: ratio(shared, tokens.length), covers: Math.min(1, ratio(shared, wanted.size)) };
  });
}

export function indexOfBest<Item>(items: Item[], score: (item: Item, index: number) => number): number {
  let best = 0;
  let bestScore = Number.NEGATIVE_INFINITY;
  items.forEach((item, index) => {
    const value = score(item, index);
    if (value > bestScore) [best, bestScore] = [index, value];
  });
  return best;
}

/** The box with the most prose close beneath it. */
export function densestBox({ boxes, leaves }: Outline, prose: Sums): Box {
  const scores = new Float64Array(boxes.length);
  leaves.forEach(({ box }, index) => {
    let holder = box.end - box.first > 1 ? box : box.wider;
    for (let share = 1; share > 0.2; share /= 2) {
      scores[holder.index] = (scores[holder.index] ?? 0) + prose.between(index, index + 1) * share;
      if (holder.wider === holder) break;
      holder = holder.wider;
    }
  });
  return boxes[indexOfBest(boxes, (box) => scores[box.index] ?? 0)] as Box;
}

/** For each box: the smallest box that holds both it and `landmark`, and how many widenings away that is. */
export function meetings(boxes: Box[], landmark: Box): { at: Box; steps: number; landmarkSteps: number }[] {
  const found: ReturnType<typeof meetings> = new Array(boxes.length);
  let landmarkSteps = 0;
  for (let at: Box | undefined = landmark; at; at = at.parent) {
    found[at.index] = { at, steps: 0, landmarkSteps };
    if (at.wider === at.parent) landmarkSteps++;
  }
  for (const box of boxes) {
    const above = found[box.parent?.index ?? 0];
    if (found[box.index] || !above) continue;
    found[box.index] =
      box.wider === box.parent ? { at: above.at, steps: above.steps + 1, landmarkSteps: above.landmarkSteps } : above;
  }
  return found;
}
