import { firstChances, type StoredModel } from "../../src/read/html/classifier/classifier.ts";
import { addContextFeatures } from "../../src/read/html/classifier/context.ts";
import { Forest } from "../../src/read/html/classifier/forest.ts";
import { addLexiconFeatures } from "../../src/read/html/classifier/lexicon.ts";
import { Matrix } from "../../src/read/html/classifier/matrix.ts";
import type { Leaf } from "../../src/read/html/classifier/outline.ts";
import { type Example, foldOf } from "./examples.ts";
import { fitForest, type Sample } from "./fit-forest.ts";
import { fitLexicon, storedWeights } from "./fit-lexicon.ts";
import { itemAt } from "./item-at.ts";
import { reweighed } from "./labels.ts";

const FIRST_PASS = { trees: 80, depth: 6, rate: 0.14 };
const SECOND_PASS = {
  trees: 160,
  depth: 6,
  rate: 0.05,
};
const INNER_FOLDS = 4;

/** Each stage learns from what the stage before says of sites that it was not fitted on, as it will in use. */
export function fitModel(examples: Example[]): StoredModel {
  for (const [others, held] of splits(examples, "lexicon")) {
    const lexicon = fitLexicon(others);
    for (const { matrix, outline, pageWidth } of held) {
      matrix.width = pageWidth;
      addLexiconFeatures(matrix, outline, lexicon);
    }
  }
  const firstSamples = new Map(examples.map((example) => [example, samplesOf(example, example.outline.candidates)]));
  const fitFirst = (some: Example[]): StoredModel["first"] =>
    fitForest(
      some.flatMap((example) => firstSamples.get(example) ?? []),
      FIRST_PASS,
    );
  const secondSamples = splits(examples, "first pass").flatMap(([others, held]) => {
    const forest = new Forest(fitFirst(others));
    return held.flatMap((example) => {
      const { matrix, outline } = example;
      const chances = firstChances(forest, matrix, outline);
      const labels = reweighed(example.page, outline, example.labels, chances);
      return samplesOf({ ...example, labels }, addContextFeatures(matrix, outline, chances));
    });
  });
  const { names, words } = fitLexicon(examples);
  return {
    features: itemAt(secondSamples, 0).values.length,
    names: storedWeights(names),
    words: storedWeights(words),
    first: fitFirst(examples),
    second: fitForest(secondSamples, SECOND_PASS),
  };
}

function splits(examples: Example[], purpose: string): [others: Example[], held: Example[]][] {
  const folds = examples.map(({ page }) => foldOf(page, INNER_FOLDS, purpose));
  return Array.from({ length: INNER_FOLDS }, (_, fold) => [
    examples.filter((_, index) => folds[index] !== fold),
    examples.filter((_, index) => folds[index] === fold),
  ]);
}

function samplesOf({ matrix, labels }: Example, leaves: Leaf[]): Sample[] {
  const { width } = matrix;
  if (width > Matrix.STRIDE) throw new Error(`${width} features do not fit in a row of the matrix.`);
  return leaves
    .map(({ index }) => index)
    .filter((row) => (labels.weights[row] ?? 0) > 0)
    .map((row) => ({
      values: matrix.values.subarray(row * Matrix.STRIDE, row * Matrix.STRIDE + width),
      target: labels.targets[row] ?? 0,
      weight: labels.weights[row] ?? 0,
    }));
}
