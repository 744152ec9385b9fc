import { isTelling, type Lexicon, scoreOf } from "../../src/read/html/classifier/lexicon.ts";
import { Sums } from "../../src/read/html/classifier/sums.ts";
import type { Example } from "./examples.ts";

const EPOCHS = 4;
const RATE = Number(process.env.LR ?? 0.25);
const SHRINK = 0.002;
/** A token seen on fewer sites describes those sites, not the web. */
const FEWEST_SITES = 5;

/** A bag of tokens, and the gradient of the page's loss by its score. */
type Gradients = (example: Example, weights: Map<number, number>) => [tokens: number[], gradient: number][];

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
  const gradients = new Sums(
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
function fitLogistic(examples: Example[], gradientsOf: Gradients): Map<number, number> {
  const weights = new Map(commonTokens(examples, gradientsOf).map((token) => [token, 0]));
  const squares = new Map<number, number>();
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const example of examples) {
      const step = new Map<number, number>();
      for (const [tokens, gradient] of gradientsOf(example, weights)) {
        const share = gradient / Math.sqrt(tokens.length);
        if (share) for (const token of tokens) step.set(token, (step.get(token) ?? 0) + share);
      }
      for (const [token, sum] of step) {
        const weight = weights.get(token);
        if (weight === undefined) continue;
        const gradient = sum + SHRINK * weight;
        const square = (squares.get(token) ?? Number(process.env.EP ?? 0.003)) + gradient ** 2;
        squares.set(token, square);
        weights.set(token, weight - (RATE * gradient) / Math.sqrt(square));
      }
    }
  }
  return new Map(
    [...weights].flatMap(([token, weight]) => (Math.abs(weight) < 0.03 ? [] : [[token, Number(weight.toFixed(2))]])),
  );
}

function commonTokens(examples: Example[], gradientsOf: Gradients): number[] {
  const sites = new Map<number, number>();
  for (const pages of Map.groupBy(examples, ({ page }) => page.site).values()) {
    const seen = new Set<number>();
    for (const page of pages)
      for (const [tokens] of gradientsOf(page, new Map())) for (const token of tokens) seen.add(token);
    for (const token of seen) sites.set(token, (sites.get(token) ?? 0) + 1);
  }
  return [...sites].flatMap(([token, count]) => (count >= FEWEST_SITES ? token : []));
}
