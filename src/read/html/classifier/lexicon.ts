import type { Matrix } from "./matrix.ts";
import type { Box, Outline } from "./outline.ts";
import { ratio, Sums } from "./sums.ts";
import { TOKEN_SPACE } from "./tokens.ts";

/** How much each token speaks for main content, learned apart for the names of elements and the words of text. */
export interface Lexicon {
  names: Float32Array;
  words: Float32Array;
}

export type StoredWeights = [token: number, weight: number][];

export function weightTable(stored: StoredWeights): Float32Array {
  const table = new Float32Array(TOKEN_SPACE);
  for (const [token, weight] of stored) table[token] = weight;
  return table;
}

export function scoreOf(tokens: number[], weights: Float32Array): number {
  let sum = 0;
  for (const token of tokens) sum += weights[token] ?? 0;
  return tokens.length > 0 ? sum / Math.sqrt(tokens.length) : 0;
}

/** The names of a box around nearly the whole page say nothing about any one part of it. */
export function isTelling(box: Box, { leaves }: Outline): boolean {
  return box.end - box.first < leaves.length * 0.85;
}

export function addLexiconFeatures(matrix: Matrix, outline: Outline, lexicon: Lexicon): void {
  const { boxes, leaves } = outline;
  const paths: { own: number; sum: number; faded: number; worst: number; best: number; worstBlocks: number }[] = [];
  for (const box of boxes) {
    const score = isTelling(box, outline) ? scoreOf(box.tokens, lexicon.names) : 0;
    const above = paths[box.parent?.index ?? 0] ?? { own: 0, sum: 0, faded: 0, worst: 0, best: 0, worstBlocks: 0 };
    paths.push({
      own: score + (box.parent === box.wider ? 0 : above.own),
      sum: above.sum + score,
      faded: above.faded * 0.7 + score,
      worst: Math.min(above.worst, score),
      best: Math.max(above.best, score),
      worstBlocks: score < above.worst ? (box.end - box.first) / leaves.length : above.worstBlocks,
    });
  }
  const wordScores = leaves.map(({ tokens }) => scoreOf(tokens, lexicon.words));
  const wording = new Sums(wordScores);
  const words = new Sums(leaves.map((leaf) => leaf.words));
  const naming = new Sums(leaves.map((leaf) => leaf.words * (paths[leaf.box.index]?.sum ?? 0)));
  const bestNaming = leaves.reduce(
    (best, leaf) => Math.max(best, leaf.words > 10 ? (paths[leaf.box.index]?.sum ?? 0) : -9),
    -9,
  );
  const meanWording = (box: Box): number => wording.of(box) / (box.end - box.first);
  let headingScore = 0;
  matrix.append((index) => {
    const { box, block, tokens } = leaves[index] as Outline["leaves"][number];
    const { own, sum, faded, worst, best, worstBlocks } = paths[box.index] as (typeof paths)[number];
    const score = wordScores[index] ?? 0;
    if (block.kind === "heading") headingScore = score;
    const worstWord = tokens.reduce((least, token) => Math.min(least, lexicon.words[token] ?? 0), 0);
    return [
      own,
      sum,
      faded,
      worst,
      best,
      worstBlocks,
      sum - ratio(naming.total, words.total),
      sum - bestNaming,
      paths[box.wider.index]?.own ?? 0,
      paths[box.wider.wider.index]?.own ?? 0,
      score,
      ratio(score, Math.sqrt(tokens.length)),
      worstWord,
      headingScore,
      wordScores[index - 1] ?? 0,
      wordScores[index + 1] ?? 0,
      wordScores[box.wider.first] ?? 0,
      meanWording(box.wider),
      meanWording(box.wider.wider),
      wording.between(index - 4, index) / 4,
      wording.between(index + 1, index + 5) / 4,
    ];
  });
}
