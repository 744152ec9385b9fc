// Two names that could be one person's are often two people's when a single text uses both.
import { compareNames, isPersonal } from "./compare.ts";
import { forenameGender } from "./forenames.ts";
import { parsePerson } from "./person-name.ts";

/** A headline or a list of contents may use a surname this far ahead of the full name. */
const LEAD_CHARS = 2000;
const MIN_EARLY_USES = 3;
const WORD_BEFORE = /(\p{Lu}\p{Ll}+) $/u;

/** Where a word stands by itself. */
function* placesOf(word: string, text: string): Generator<number> {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!/\p{L}/u.test((text[at - 1] ?? "") + (text[at + word.length] ?? ""))) yield at;
  }
}

const surnameIn = (name: string): string => name.trim().split(/\s+/).at(-1) ?? name;

/** A text gives the full name first. A surname that it has long used by then is someone's who needs no introduction. */
function isUsedBefore(surname: string, full: string, text: string): boolean {
  const before = text.slice(0, Math.max(0, text.indexOf(full) - LEAD_CHARS));
  return [...placesOf(surname, before)].length >= MIN_EARLY_USES;
}

/** Whether the text names someone else with this surname, since forenames recur in a family. */
function namesRelative(name: string, text: string): boolean {
  const surname = surnameIn(name);
  const before = [...placesOf(surname, text)].map((at) => WORD_BEFORE.exec(text.slice(Math.max(0, at - 20), at))?.[1]);
  return [...new Set(before)].some(
    (word) =>
      word &&
      !name.includes(word) &&
      forenameGender(word.toLowerCase()) &&
      compareNames(`${word} ${surname}`, name, { kind: "person" }).verdict === "different",
  );
}

/** Whether a text that uses both of two similar names gives a reason to take them for two people. */
export function tellsApart(text: string, a: string, b: string, kind?: string): boolean {
  if (!isPersonal(a, kind) || !isPersonal(b, kind)) return false;
  const [first, second] = [parsePerson(a), parsePerson(b)];
  if (first.words.length === 1) return second.words.length > 1 && isUsedBefore(surnameIn(a), b, text);
  if (second.words.length === 1) return isUsedBefore(surnameIn(b), a, text);
  if (first.words.join() === second.words.join()) return false;
  // Sir Charles Dilke beside Charles Wentworth Dilke, or Tom Keats beside Thomas Keats.
  if (/^(?:Sir|Lord|Lady|Dame) /.test(a) !== /^(?:Sir|Lord|Lady|Dame) /.test(b)) return true;
  const isNickname = first.words[0] !== second.words[0] && [first, second].every(({ words }) => words[0]?.[1]);
  return isNickname && namesRelative(a, text);
}
