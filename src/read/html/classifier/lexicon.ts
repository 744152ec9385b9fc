import type { Matrix } from "./matrix.ts";
import type { Box, Leaf, Outline } from "./outline.ts";
import { ratio, Sums, valueAt } from "./sums.ts";
import { TOKEN_SPACE } from "./tokens.ts";

/** Each token's weight as a sign of main content, learned separately for element names and for words of text. */
export interface Lexicon {
  names: Float32Array;
  words: Float32Array;
}

export type StoredWeights = [token: number, weight: number][];

/** The scores of the names on the way down to a box. */
interface Path {
  /** The score of the box, plus those of ancestors that hold no other block. */
  own: number;
  sum: number;
  faded: number;
  worst: number;
  best: number;
  /** The share of the page's blocks in the worst-named box. */
  worstBlocks: number;
}

const NO_PATH: Path = { own: 0, sum: 0, faded: 0, worst: 0, best: 0, worstBlocks: 0 };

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
  addNaming(matrix, outline, pathsOf(outline, lexicon.names));
  addWording(matrix, outline, lexicon.words);
}

function pathsOf(outline: Outline, weights: Float32Array): Path[] {
  const paths: Path[] = [];
  for (const box of outline.boxes) {
    const score = isTelling(box, outline) ? scoreOf(box.tokens, weights) : 0;
    const above = box.parent ? (paths[box.parent.index] as Path) : NO_PATH;
    paths.push({
      own: score + (box.parent === box.wider ? 0 : above.own),
      sum: above.sum + score,
      faded: above.faded * 0.7 + score,
      worst: Math.min(above.worst, score),
      best: Math.max(above.best, score),
      worstBlocks: score < above.worst ? (box.end - box.first) / outline.leaves.length : above.worstBlocks,
    });
  }
  return paths;
}

function addNaming(matrix: Matrix, { leaves, candidates }: Outline, paths: Path[]): void {
  let allWords = 0;
  let allNaming = 0;
  let bestNaming = -9;
  for (const { box, words } of leaves) {
    const { sum } = paths[box.index] as Path;
    allWords += words;
    allNaming += words * sum;
    if (words > 10) bestNaming = Math.max(bestNaming, sum);
  }
  for (const { index, box } of candidates) {
    const { own, sum, faded, worst, best, worstBlocks } = paths[box.index] as Path;
    matrix.push(index, [
      own,
      sum,
      faded,
      worst,
      best,
      worstBlocks,
      sum - ratio(allNaming, allWords),
      sum - bestNaming,
      (paths[box.wider.index] as Path).own,
      (paths[box.wider.wider.index] as Path).own,
    ]);
  }
}

function addWording(matrix: Matrix, { leaves, candidates }: Outline, weights: Float32Array): void {
  const scores: number[] = [];
  const headingScores: number[] = [];
  for (const { index, tokens, block } of leaves) {
    scores.push(scoreOf(tokens, weights));
    headingScores.push(block.kind === "heading" ? valueAt(scores, index) : valueAt(headingScores, index - 1));
  }
  const wording = Sums.of(scores);
  for (const leaf of candidates) {
    const { index, tokens } = leaf;
    const { wider } = leaf.box;
    matrix.push(index, [
      valueAt(scores, index),
      ratio(valueAt(scores, index), Math.sqrt(tokens.length)),
      worstWord(leaf, weights),
      valueAt(headingScores, index),
      valueAt(scores, index - 1),
      valueAt(scores, index + 1),
      valueAt(scores, wider.first),
      wording.of(wider) / (wider.end - wider.first),
      wording.of(wider.wider) / (wider.wider.end - wider.wider.first),
      wording.between(index - 4, index) / 4,
      wording.between(index + 1, index + 5) / 4,
    ]);
  }
}

function worstWord({ tokens }: Leaf, weights: Float32Array): number {
  let worst = 0;
  for (const token of tokens) worst = Math.min(worst, weights[token] ?? 0);
  return worst;
}
