// Trains the tagger's two passes by AdaGrad on the likelihood of the labels.
import { documentFeatures } from "../../src/text/tagger/document-features.ts";
import { probabilitiesOf } from "../../src/text/tagger/phrases.ts";
import { SLOTS, VECTOR_SLOTS } from "../../src/text/tagger/weights.ts";
import { seededRandom } from "../random.ts";
import { type Example, type FeatureRows, rowsOf } from "./examples.ts";

interface Lesson {
  example: Example;
  rows: FeatureRows;
  /** The first pass's scores, when the second is being trained. */
  base?: Float32Array;
}

const EPOCHS = 4;
/** The model is the average of this many, each trained in its own order. */
const RUNS = 3;
const RATE = 0.06;
const VECTOR_RATE = 0.15;
const SMALLEST_ERROR = 0.003;
/**
 * Added in training to the scores for a person and an organization, where a set marks more or fewer than the others
 * do. LitBank marks no organizations, and Re-DocRED leaves out many.
 */
const SET_BIAS: Record<string, number[]> = { litbank: [0, -30], redocred: [0.3, -0.9] };

function scoresOf({ rows: { starts, slots, values }, base }: Lesson, weights: Float32Array): Float32Array {
  const scores = base?.slice() ?? new Float32Array(2 * (starts.length - 1));
  for (let index = 0; index < starts.length - 1; index++) {
    let [person, organization] = [0, 0];
    for (let at = starts[index] as number, end = starts[index + 1] as number; at < end; at++) {
      const slot = 2 * (slots[at] as number);
      person += (weights[slot] as number) * (values[at] as number);
      organization += (weights[slot + 1] as number) * (values[at] as number);
    }
    (scores[2 * index] as number) += person;
    (scores[2 * index + 1] as number) += organization;
  }
  return scores;
}

function learn(lesson: Lesson, weights: Float32Array, squares: Float32Array): void {
  const { set, phrases, truth } = lesson.example;
  const { starts, slots, values } = lesson.rows;
  const scores = scoresOf(lesson, weights).map((score, at) => score + (SET_BIAS[set]?.[at % 2] ?? 0));
  probabilitiesOf(phrases, scores).forEach((probability, index) => {
    const error = (truth[index] as number) - probability;
    if (Math.abs(error) < SMALLEST_ERROR) return;
    for (let at = starts[index >> 1] as number, end = starts[(index >> 1) + 1] as number; at < end; at++) {
      const slot = 2 * (slots[at] as number) + (index % 2);
      const gradient = error * (values[at] as number);
      const rate = slot < 2 * VECTOR_SLOTS ? VECTOR_RATE : RATE;
      (squares[slot] as number) += gradient * gradient;
      (weights[slot] as number) += (rate * gradient) / Math.sqrt(squares[slot] as number);
    }
  });
}

/** The average of the weights after each of the later epochs of each run. */
function fitPass(lessons: Lesson[], runs: number): Float32Array {
  const random = seededRandom(1);
  const average = new Float32Array(2 * SLOTS);
  for (let run = 0; run < runs; run++) {
    const [weights, squares] = [new Float32Array(2 * SLOTS), new Float32Array(2 * SLOTS).fill(0.1)];
    for (let epoch = 0; epoch < EPOCHS; epoch++) {
      const shuffled = lessons.map((lesson) => ({ lesson, key: random() })).sort((a, b) => a.key - b.key);
      for (const { lesson } of shuffled) learn(lesson, weights, squares);
      if (epoch < EPOCHS / 2) continue;
      for (let at = 0; at < average.length; at++)
        (average[at] as number) += (weights[at] as number) / (runs * (EPOCHS / 2));
    }
  }
  return average;
}

export function fitWeights(examples: Example[]): Float32Array {
  const lessons = examples.map((example): Lesson => ({ example, rows: example.local }));
  // The second pass must learn from the first's scores on texts that it has not seen.
  const halves = [0, 1].map((half) =>
    fitPass(
      lessons.filter((_, at) => at % 2 !== half),
      1,
    ),
  );
  const second = lessons.map((lesson, at): Lesson => {
    const { tokens, phrases } = lesson.example;
    const base = scoresOf(lesson, halves[at % 2] as Float32Array);
    return { example: lesson.example, rows: rowsOf(phrases.length, documentFeatures(tokens, phrases, base)), base };
  });
  const [local, document] = [fitPass(lessons, RUNS), fitPass(second, RUNS)];
  return local.map((weight, at) => weight + (document[at] as number));
}
