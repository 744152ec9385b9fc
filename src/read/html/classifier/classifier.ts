import { addContextFeatures } from "./context.ts";
import { pageFeatures } from "./features.ts";
import { Forest, type StoredForest } from "./forest.ts";
import { addLexiconFeatures, type Lexicon, type StoredWeights, weightTable } from "./lexicon.ts";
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

/** Tells main content from the rest in two passes: each block by itself, then in the light of its neighbours. */
export class Classifier {
  private readonly lexicon: Lexicon;
  private readonly first: Forest;
  private readonly second: Forest;

  constructor(model: StoredModel) {
    this.lexicon = { names: weightTable(model.names), words: weightTable(model.words) };
    this.first = new Forest(model.first);
    this.second = new Forest(model.second);
  }

  /** For each block, the chance that it is main content. */
  chances(outline: Outline): number[] {
    const matrix = pageFeatures(outline);
    addLexiconFeatures(matrix, outline, this.lexicon);
    const chances = outline.leaves.map((_, row) => this.first.chance(matrix, row));
    for (const row of addContextFeatures(matrix, outline, chances)) {
      chances[row] = FIRST_PASS_SHARE * (chances[row] ?? 0) + (1 - FIRST_PASS_SHARE) * this.second.chance(matrix, row);
    }
    return chances;
  }
}
