import {
  isTelling,
  type Lexicon,
  type StoredWeights,
  scoreOf,
  weightTable,
} from "../../src/read/html/classifier/lexicon.ts";
import { Sums } from "../../src/read/html/classifier/sums.ts";
import type { Example } from "./examples.ts";

const EPOCHS = 4;
const RATE = 0.25;
const DAMPING = 0.003;
const SHRINK = 0.002;
/** A token seen on fewer sites describes those sites, not the web. */
const FEWEST_SITES = 5;

/** A bag of tokens, and the gradient of the page's loss by its score. */
type Gradients = (example: Example, weights: Float32Array) => [tokens: number[], gradient: number][];

const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value));

function blockGradients({ labels }: Example, scores: number[]): number[] {
  return scores.map((score, index) => (labels.weights[index] ?? 0) * (sigmoid(score) - (labels.targets[index] ?? 0)));
}

const ofWords: Gradients = (example, weights) => {
  const { leaves } = example.outline;
  const gradients = blockGradients(
    example,
    leaves.map(({ tokens }) => scoreOf(tokens, weights)),
  );
  return leaves.map(({ tokens }, index) => [tokens, gradients[index] ?? 0]);
};

/** A block's score is the sum over its ancestors, so a box's gradient is the sum over its blocks. */
const ofNames: Gradients = (example, weights) => {
  const { outline } = example;
  const tokens = outline.boxes.map((box) => (isTelling(box, outline) ? box.tokens : []));
  const sums: number[] = [];
  for (const { index, parent } of outline.boxes)
    sums.push((sums[parent?.index ?? 0] ?? 0) + scoreOf(tokens[index] ?? [], weights));
  const gradients = Sums.of(
    blockGradients(
      example,
      outline.leaves.map(({ box }) => sums[box.index] ?? 0),
    ),
  );
  return outline.boxes.map((box) => [tokens[box.index] ?? [], gradients.of(box)]);
};

export function fitLexicon(examples: Example[]): Lexicon {
  return { names: fitLogistic(examples, ofNames), words: fitLogistic(examples, ofWords) };
}

/** Logistic regression by AdaGrad, one page to a step. */
function fitLogistic(examples: Example[], gradientsOf: Gradients): Float32Array {
  const sites = sitesByToken(examples, gradientsOf);
  const weights = weightTable([]);
  const step = weightTable([]);
  const squares = weightTable([]).fill(DAMPING);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const example of examples) {
      const bags = gradientsOf(example, weights).filter(([, gradient]) => gradient !== 0);
      for (const [tokens, gradient] of bags)
        for (const token of tokens) step[token] = (step[token] ?? 0) + gradient / Math.sqrt(tokens.length);
      for (const [tokens] of bags) {
        for (const token of tokens) {
          if (step[token] === 0 || (sites[token] ?? 0) < FEWEST_SITES) continue;
          const gradient = (step[token] ?? 0) + SHRINK * (weights[token] ?? 0);
          squares[token] = (squares[token] ?? 0) + gradient ** 2;
          weights[token] = (weights[token] ?? 0) - (RATE * gradient) / Math.sqrt(squares[token] ?? 0);
          step[token] = 0;
        }
      }
    }
  }
  return weights.map((weight) => (Math.abs(weight) < 0.03 ? 0 : Math.round(weight * 100) / 100));
}

function sitesByToken(examples: Example[], gradientsOf: Gradients): Float32Array {
  const [none, counts, lastSite] = [weightTable([]), weightTable([]), weightTable([]).fill(-1)];
  for (const [site, pages] of [...Map.groupBy(examples, ({ page }) => page.site).values()].entries()) {
    for (const [tokens] of pages.flatMap((page) => gradientsOf(page, none))) {
      for (const token of tokens) {
        if (lastSite[token] !== site) counts[token] = (counts[token] ?? 0) + 1;
        lastSite[token] = site;
      }
    }
  }
  return counts;
}

export function storedWeights(table: Float32Array): StoredWeights {
  return [...table.keys()]
    .filter((token) => table[token] !== 0)
    .map((token) => [token, Number((table[token] ?? 0).toFixed(2))]);
}
