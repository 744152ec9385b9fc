import { words } from "../word-lists.ts";
import type { Token } from "./tokens.ts";

/** The tokens `from` to `to`, both included, which may be a name. */
export interface Phrase {
  from: number;
  to: number;
}

const MOST_TOKENS = 9;
export const PARTICLES = words("de del della der den di da du dos la le van von zu ter al el bin ibn y");
const JOINERS = new Set([...PARTICLES, ...words(`of the and for on in & - , 's ' ’ " “ ”`)]);
/** These join a name only once, and only between capitalised words. */
const WEAK_JOINERS = words("on in , and");

function startsName({ type }: Token): boolean {
  return type.form === "capitalised" || (type.form === "other" && /^\d+[a-z]+$/.test(type.lower));
}

/** Every run of capitalised words, and the small words that names hold, in order of start. */
export function phrasesOf(tokens: Token[]): Phrase[] {
  const phrases: Phrase[] = [];
  for (let from = 0; from < tokens.length; from++) {
    if (!startsName(tokens[from] as Token)) continue;
    let [joiners, weak] = [0, 0];
    for (let to = from; to < Math.min(tokens.length, from + MOST_TOKENS); to++) {
      const token = tokens[to] as Token;
      if (startsName(token)) {
        joiners = 0;
        if (token.type.form === "capitalised") phrases.push({ from, to });
      } else if (
        !JOINERS.has(token.type.lower) ||
        ++joiners > 2 ||
        (WEAK_JOINERS.has(token.type.lower) && ++weak > 1)
      ) {
        break;
      }
    }
  }
  return phrases;
}

function addLogs(a: number, b: number): number {
  return a > b ? a + Math.log1p(Math.exp(b - a)) : b + Math.log1p(Math.exp(a - b));
}

/**
 * Turns scores into probabilities, given that names do not overlap: the forward-backward pass of a semi-Markov CRF.
 * Both arrays hold two numbers a phrase, for a person and for an organization. Being no name scores 0.
 */
export function probabilitiesOf(phrases: Phrase[], scores: Float32Array): Float32Array {
  const size = phrases.reduce((most, { to }) => Math.max(most, to + 2), 0);
  const either = phrases.map((_, at) => addLogs(scores[2 * at] as number, scores[2 * at + 1] as number));
  // The log of the total weight of all readings of the tokens before a position, and from it on.
  const before = new Float64Array(size).fill(Number.NEGATIVE_INFINITY);
  const after = new Float64Array(size);
  before[0] = 0;
  let at = 0;
  for (let position = 0; position < size - 1; position++) {
    const here = before[position] as number;
    before[position + 1] = addLogs(before[position + 1] as number, here);
    for (; phrases[at]?.from === position; at++) {
      const end = (phrases[at] as Phrase).to + 1;
      before[end] = addLogs(before[end] as number, here + (either[at] as number));
    }
  }
  for (let position = size - 2; position >= 0; position--) {
    let total = after[position + 1] as number;
    for (; at > 0 && (phrases[at - 1] as Phrase).from === position; at--) {
      total = addLogs(total, (either[at - 1] as number) + (after[(phrases[at - 1] as Phrase).to + 1] as number));
    }
    after[position] = total;
  }
  return scores.map((score, index) => {
    const { from, to } = phrases[index >> 1] as Phrase;
    return Math.exp((before[from] as number) + score + (after[to + 1] as number) - (after[0] as number));
  });
}
