// Labelled texts as the trainer reads them: phrases, their features and the right answers.
import { isTitle } from "../../src/text/names/titles.ts";
import { localFeatures } from "../../src/text/tagger/local-features.ts";
import { type Phrase, phrasesOf } from "../../src/text/tagger/phrases.ts";
import { type Token, tokenize } from "../../src/text/tagger/tokens.ts";
import type { Vocabulary } from "../../src/text/tagger/vocabulary.ts";
import { type Describer, type Features, firstSlotOf, slotOf } from "../../src/text/tagger/weights.ts";
import type { LabelledText } from "./sets.ts";

/** The features of all of a text's phrases. Those of phrase `n` lie from `starts[n]` to `starts[n + 1]`. */
export interface FeatureRows {
  starts: number[];
  slots: Int32Array;
  values: Float32Array;
}

export interface Example {
  set: string;
  tokens: Token[];
  phrases: Phrase[];
  /** Two numbers a phrase: 1 if it is a person, and 1 if it is an organization. */
  truth: Uint8Array;
  local: FeatureRows;
}

export function rowsOf(count: number, describe: Describer): FeatureRows {
  const [starts, slots, values]: [number[], number[], number[]] = [[0], [], []];
  const recorder: Features = {
    add(template, a = 0, b = 0, c = 0) {
      slots.push(slotOf(template, a, b, c));
      values.push(1);
    },
    addVector(template, vector = [], scale = 1) {
      vector.forEach((value, at) => {
        slots.push(firstSlotOf(template) + at);
        values.push(value * scale);
      });
    },
  };
  for (let index = 0; index < count; index++) {
    describe(index, recorder);
    starts.push(slots.length);
  }
  return { starts, slots: Int32Array.from(slots), values: Float32Array.from(values) };
}

/** The tokens of a labelled name, less titles and uncapitalised words at its ends, on which the sets differ. */
function bareName(tokens: Token[], { start, end, kind }: LabelledText["names"][number]): Phrase | undefined {
  const inside = tokens.flatMap((token, at) => (token.start < end && token.end > start ? [at] : []));
  const capitalised = inside.filter((at) => tokens[at]?.type.form === "capitalised");
  const isLeading = ({ type }: Token): boolean => {
    const isTitled = kind === "person" && isTitle(type.lower);
    return isTitled || type.lower === "the" || (type.form !== "capitalised" && !/^\d/.test(type.lower));
  };
  const [from, to] = [inside.find((at) => !isLeading(tokens[at] as Token)), capitalised.at(-1)];
  return from === undefined || to === undefined ? undefined : { from, to };
}

export function exampleOf({ text, names, set }: LabelledText, vocabulary: Vocabulary): Example {
  const tokens = tokenize(text, vocabulary);
  const phrases = phrasesOf(tokens);
  const indexes = new Map(phrases.map(({ from, to }, index) => [`${from} ${to}`, index]));
  const truth = new Uint8Array(2 * phrases.length);
  const taken = new Uint8Array(tokens.length);
  // Of two nested names, the shorter is kept.
  for (const name of names.toSorted((a, b) => a.end - a.start - (b.end - b.start))) {
    const bare = bareName(tokens, name);
    const index = indexes.get(`${bare?.from} ${bare?.to}`);
    if (!bare || index === undefined || taken.subarray(bare.from, bare.to + 1).includes(1)) continue;
    taken.fill(1, bare.from, bare.to + 1);
    truth[2 * index + (name.kind === "person" ? 0 : 1)] = 1;
  }
  const local = rowsOf(phrases.length, localFeatures(tokens, phrases, vocabulary("\n")));
  return { set, tokens, phrases, truth, local };
}
