import { addContextFeatures } from "./context.ts";
import { addPageFeatures } from "./features.ts";
import { Forest, type StoredForest } from "./forest.ts";
import { addLexiconFeatures, type Lexicon, type StoredWeights, weightTable } from "./lexicon.ts";
import { Matrix } from "./matrix.ts";
import type { Outline } from "./outline.ts";

export interface StoredModel {
  /** How many features the code made when the model was trained. */
  features: number;
  names: StoredWeights;
  words: StoredWeights;
  first: StoredForest;
  second: StoredForest;
}

/** The two passes err differently, so a blend beats either. */
const FIRST_PASS_SHARE = 0.3;
/** The second pass is skipped this close to 0 or 1, where it would not change the result. */
const CERTAINTY_MARGIN = 0.04;
const BUFFER_ROWS = 2000;

/** Classifies blocks as main content in two passes: each block alone, then with its neighbours' scores. */
export class Classifier {
  private readonly lexicon: Lexicon;
  private readonly first: Forest;
  private readonly second: Forest;
  /** A feature buffer reused for most pages, because allocating one costs more than filling it. */
  private readonly buffer = new Float32Array(BUFFER_ROWS * Matrix.STRIDE);

  constructor(model: StoredModel) {
    this.lexicon = { names: weightTable(model.names), words: weightTable(model.words) };
    this.first = new Forest(model.first);
    this.second = new Forest(model.second);
  }

  /** For each block, the chance that it is main content. */
  chances(outline: Outline): number[] {
    const rows = outline.leaves.length;
    const matrix = new Matrix(rows, rows <= BUFFER_ROWS ? this.buffer : undefined);
    addPageFeatures(matrix, outline);
    addLexiconFeatures(matrix, outline, this.lexicon);
    const chances = firstChances(this.first, matrix, outline);
    for (const { index } of addContextFeatures(matrix, outline, chances)) {
      const first = chances[index] as number;
      if (first < CERTAINTY_MARGIN || first > 1 - CERTAINTY_MARGIN) continue;
      const second = this.second.chance(matrix, index);
      chances[index] = FIRST_PASS_SHARE * first + (1 - FIRST_PASS_SHARE) * second;
    }
    return chances;
  }
}

export function firstChances(forest: Forest, matrix: Matrix, { leaves, candidates }: Outline): number[] {
  const chances = new Array<number>(leaves.length).fill(0);
  for (const { index } of candidates) chances[index] = forest.chance(matrix, index);
  return chances;
}
