import { addContextFeatures } from "./context.ts";
import { pageFeatures } from "./features.ts";
import { Forest, type StoredForest } from "./forest.ts";
import { addLexiconFeatures, type Lexicon } from "./lexicon.ts";
import type { Outline } from "./outline.ts";

export interface StoredModel {
  /** How many features the code made when the model was trained. */
  features: number;
  names: [token: number, weight: number][];
  words: [token: number, weight: number][];
  first: StoredForest;
  second: StoredForest;
}

/** Tells main content from the rest in two passes: each block by itself, then in the light of its neighbours. */
export class Classifier {
  private readonly lexicon: Lexicon;
  private readonly first: Forest;
  private readonly second: Forest;

  constructor(model: StoredModel) {
    this.lexicon = { names: new Map(model.names), words: new Map(model.words) };
    this.first = new Forest(model.first);
    this.second = new Forest(model.second);
  }

  /** For each block, the chance that it is main content. */
  chances(outline: Outline): number[] {
    const matrix = pageFeatures(outline);
    addLexiconFeatures(matrix, outline, this.lexicon);
    const chances = outline.leaves.map((_, row) => this.first.chance(matrix, row));
    for (const row of addContextFeatures(matrix, outline, chances)) chances[row] = this.second.chance(matrix, row);
    return chances;
  }
}
