// The first pass: a phrase's own words and their neighbours. Each template has its own number.
import { words } from "../word-lists.ts";
import { PARTICLES, type Phrase } from "./phrases.ts";
import type { Token } from "./tokens.ts";
import type { WordType } from "./vocabulary.ts";
import { type Describer, type Features, mix } from "./weights.ts";

const PRONOUNS = words("he she his her him who it its they their which");
const PRONOUN_REACH = 15;

/** For each word, bit 1 if the text has it in lower case, and bit 2 if it has a capital where none is needed. */
function casesOf(tokens: Token[]): Map<number, number> {
  const cases = new Map<number, number>();
  for (const { type, opens } of tokens) {
    const bit = type.form === "lowerCase" ? 1 : type.form === "capitalised" && !opens ? 2 : 0;
    if (bit) cases.set(type.id, (cases.get(type.id) ?? 0) | bit);
  }
  return cases;
}

function addWord(features: Features, template: number, type: WordType): void {
  features.add(template, type.id);
  features.add(template + 1, type.shape);
  features.add(template + 2, type.brown & 63, type.shape);
  features.add(template + 3, type.brown & 511);
  features.add(template + 4, type.brown);
  features.add(template + 5, type.coarse);
  features.add(template + 6, type.fine);
  features.add(template + 7, type.suffix);
  features.add(template + 8, type.commonness, type.lowerCommonness, type.shape);
  features.add(template + 9, type.label);
}

/** "von", "de" and the like are too rare to learn one by one. */
function joinerOf({ lower, id }: WordType): number {
  return PARTICLES.has(lower) ? 1 : id;
}

function addInside(features: Features, tokens: Token[], { from, to }: Phrase, cases: Map<number, number>): number {
  let shape = 0;
  const scale = 1 / Math.sqrt(to - from + 1);
  for (let at = from; at <= to; at++) {
    const { type, opens } = tokens[at] as Token;
    const place = (at === from ? 1 : 0) + (at === to ? 2 : 0);
    shape = mix(shape, type.form === "capitalised" ? type.shape : joinerOf(type));
    features.add(1, type.id);
    if (type.form !== "capitalised") {
      const previous = (tokens[Math.max(from, at - 1)] as Token).type;
      const joiner = joinerOf(type);
      features.add(2, joiner, previous.coarse);
      features.add(3, joiner, (tokens[at + 1] as Token).type.coarse);
      features.add(4, joiner, previous.id);
      features.add(40, joiner);
      features.add(41, joiner, previous.label);
      continue;
    }
    addWord(features, 100 + 10 * place, type);
    features.add(5, type.brown);
    features.add(6, type.fine);
    features.add(7, type.prefix);
    features.add(8, type.ending, type.commonness > 0 ? 1 : 0);
    features.add(9, cases.get(type.id), place, Number(opens));
    features.add(10, type.lowerCommonness, place, Number(opens));
    features.addVector(place, type.vector);
    features.addVector(4, type.vector, scale);
  }
  return shape;
}

/** `edge` stands for what lies before and after the text. */
export function localFeatures(tokens: Token[], phrases: Phrase[], edge: WordType): Describer {
  const cases = casesOf(tokens);
  const typeAt = (at: number): WordType => (at < 0 ? edge : (tokens[at]?.type ?? edge));
  return (index, features) => {
    const phrase = phrases[index] as Phrase;
    const { from, to } = phrase;
    const [first, last, before, after] = [typeAt(from), typeAt(to), typeAt(from - 1), typeAt(to + 1)];
    const [earlier, later] = [typeAt(from - 2), typeAt(to + 2)];
    const length = Math.min(to - from, 2);
    const opens = Number(tokens[from]?.opens);
    const shape = addInside(features, tokens, phrase, cases);
    features.add(0);
    features.add(11, to - from);
    features.add(12, shape);
    features.add(13, shape, before.shape, after.shape);
    features.add(14, first.coarse, last.coarse, length);
    features.add(15, first.brown & 255, last.brown & 255, length);
    features.add(18, first.label, last.label, length);
    features.add(19, before.id, last.label);
    features.add(16, first.id, last.id, length);
    features.add(17, first.commonness, last.commonness, length);
    addWord(features, 200, before);
    addWord(features, 210, after);
    features.addVector(before.form === "capitalised" ? 5 : 6, before.vector);
    features.addVector(after.form === "capitalised" ? 7 : 8, after.vector);
    features.add(20, earlier.id, before.id);
    features.add(21, after.id, later.id);
    features.add(22, before.id, after.id);
    features.add(23, before.id, length);
    features.add(24, after.id, length);
    features.add(25, before.id, last.coarse);
    features.add(26, earlier.id);
    features.add(27, later.id);
    features.add(28, earlier.brown & 511, before.shape);
    features.add(29, later.brown & 511, after.shape);
    features.add(30, earlier.fine);
    features.add(31, later.fine);
    features.add(32, earlier.shape, before.id);
    features.add(33, later.shape, after.id);
    features.add(34, opens, length, first.lowerCommonness);
    features.add(35, before.form === "capitalised" ? 1 + Number(tokens[from - 1]?.opens) : 0, before.lowerCommonness);
    // Names in a list are of one kind.
    if (earlier.form === "capitalised" && before.form !== "capitalised") {
      features.add(36, before.id, earlier.coarse);
      features.addVector(9, earlier.vector);
    }
    if (later.form === "capitalised" && after.form !== "capitalised") {
      features.add(37, after.id, later.coarse);
      features.addVector(10, later.vector);
    }
    for (let distance = 2; distance <= 5; distance++) {
      const [left, right] = [typeAt(from - distance), typeAt(to + distance)];
      if (left.form === "lowerCase") features.add(38, left.fine);
      if (right.form === "lowerCase") features.add(39, right.fine);
    }
    for (let at = to + 1; at <= to + PRONOUN_REACH; at++) {
      if (!PRONOUNS.has(typeAt(at).lower)) continue;
      features.add(42, typeAt(at).id, length);
      break;
    }
    features.add(43, joinerOf(before), first.label);
    features.add(44, joinerOf(after), later.shape);
    features.add(45, after.id, last.label);
  };
}
