import { indexOfBest, meetings } from "./landmarks.ts";
import type { Matrix } from "./matrix.ts";
import type { Box, Leaf, Outline } from "./outline.ts";
import { Groups, ratio, Sums } from "./sums.ts";

/** Below this first opinion, a block is not worth a second. */
const HOPELESS = 0.015;

/** Adds what the first pass thought of everything around each block. Gives the rows that got a second look. */
export function addContextFeatures(matrix: Matrix, { boxes, leaves }: Outline, chances: number[]): number[] {
  const rows = chances.flatMap((chance, index) => (chance > HOPELESS ? index : []));
  const sizes = leaves.map((leaf) => leaf.words + 1);
  const expected = sizes.map((size, index) => size * (chances[index] ?? 0));
  const [size, content, votes] = [new Sums(sizes), new Sums(expected), new Sums(chances)];
  const chanceAt = (index: number): number => chances[index] ?? 0;
  const mean = (first: number, end: number): number => ratio(content.between(first, end), size.between(first, end));
  const meanOfOthers = (box: Box, index: number): number =>
    ratio(content.of(box) - (expected[index] ?? 0), size.of(box) - (sizes[index] ?? 0));

  const isSure = (index: number): boolean => chanceAt(index) > 0.7 && (sizes[index] ?? 0) > 8;
  const sureBefore = lastWhere(leaves.keys(), isSure);
  const sureAfter = lastWhere([...leaves.keys()].reverse(), isSure);
  const isHeading = (index: number): boolean => leaves[index]?.block.kind === "heading";
  const headingBefore = lastWhere(leaves.keys(), isHeading);
  const headingAfter = lastWhere([...leaves.keys()].reverse(), isHeading);
  const surest = chances.reduce((most, chance) => Math.max(most, chance), 0);
  const sureShare = ratio(
    expected.reduce((sum, words, index) => sum + words * chanceAt(index), 0),
    content.total,
  );

  matrix.append((index) => {
    const { box } = leaves[index] as Leaf;
    const [before, after, heading] = [sureBefore[index], sureAfter[index], headingBefore[index]];
    const near = box.end - box.first > 1 ? box : box.wider;
    const [middle, far] = [near.wider, near.wider.wider];
    return [
      chanceAt(index),
      chanceAt(index) / surest,
      chanceAt(index - 1),
      chanceAt(index + 1),
      chanceAt(index - 2),
      chanceAt(index + 2),
      mean(index - 4, index),
      mean(index + 1, index + 5),
      mean(index - 15, index),
      mean(index + 1, index + 16),
      ratio(content.between(0, index), content.total),
      ratio(content.between(index + 1, leaves.length), content.total),
      content.total,
      content.total / size.total,
      sureShare,
      before === undefined ? 999 : index - before,
      after === undefined ? 999 : after - index,
      before === undefined ? -1 : Number(before >= near.first) + Number(before >= middle.first),
      after === undefined ? -1 : Number(after < near.end) + Number(after < middle.end),
      chanceAt(heading ?? -1),
      mean(isHeading(index) ? index + 1 : (heading ?? 0), headingAfter[index] ?? leaves.length),
      meanOfOthers(near, index),
      meanOfOthers(middle, index),
      meanOfOthers(far, index),
      votes.of(near) / (near.end - near.first),
      content.share(near),
      content.share(middle),
      content.share(far),
    ];
  }, rows);
  // The box that best holds the content, by a lenient and by a strict measure.
  for (const bar of [0.45, 0.75]) {
    const best = boxes[indexOfBest(boxes, (box) => content.of(box) - bar * size.of(box) + box.depth * 1e-6)] as Box;
    const met = meetings(boxes, best);
    matrix.append((index) => {
      const { steps = 0, landmarkSteps = 0 } = met[leaves[index]?.box.index ?? 0] ?? {};
      const distance = index < best.first ? index - best.first : Math.max(0, index + 1 - best.end);
      const bestMean = mean(best.first, best.end);
      return [
        content.share(best),
        bestMean,
        distance,
        steps,
        landmarkSteps,
        distance ? bestMean - chanceAt(index) : -1,
      ];
    }, rows);
  }
  for (const keys of [leaves.map(({ box }) => box.path), leaves.map(({ box }) => box.wider.path)]) {
    const groups = new Groups(keys);
    const [groupContent, groupSize] = [groups.totals(expected), groups.totals(sizes)];
    matrix.append((index) => {
      const words = groupContent[index] ?? 0;
      return [ratio(words, groupSize[index] ?? 0), ratio(words, content.total)];
    }, rows);
  }
  return rows;
}

/** For each index, the last one before it in `order` that passes the test. */
function lastWhere(order: Iterable<number>, test: (index: number) => boolean): (number | undefined)[] {
  const indexes = [...order];
  const found = new Array<number | undefined>(indexes.length);
  let last: number | undefined;
  for (const index of indexes) {
    found[index] = last;
    if (test(index)) last = index;
  }
  return found;
}
