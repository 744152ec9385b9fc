import type { Gender } from "../names/forenames.ts";
import { SENTENCE_OPENERS } from "../word-lists.ts";
import { joinsPrevious, keyAt, type Scan } from "./scan.ts";

const PRONOUN_REACH = 12;
const FEWEST_PRONOUNS = 4;
const CLEAR_MAJORITY = 0.75;

/** The gender of a pronoun that refers back to a name ("Shelley left his boat"), if no other name comes between. */
export function pronounAfter(scan: Scan, at: number, reach = PRONOUN_REACH): Gender | undefined {
  if (keyAt(scan, at + 1) === "and") return undefined;
  for (let next = at + 1; next <= at + reach; next++) {
    const token = scan.tokens[next];
    if (!token || token.capital || token.sentence !== scan.tokens[at]?.sentence) return undefined;
    if (/^(?:he|his|himself)$/.test(token.key)) return "male";
    if (/^(?:she|herself)$/.test(token.key)) return "female";
    // As an object, "her" is somebody else.
    if (token.key === "her" && joinsPrevious(scan, next + 1) && !SENTENCE_OPENERS.has(keyAt(scan, next + 1))) {
      return "female";
    }
  }
  return undefined;
}

/** Whether the text, on the whole, uses a name for a man or for a woman. */
export function usualGender(scan: Scan, uses: { to: number }[]): Gender | undefined {
  const pronouns = uses.flatMap(({ to }) => pronounAfter(scan, to) ?? []);
  if (pronouns.length < FEWEST_PRONOUNS) return undefined;
  const male = pronouns.filter((gender) => gender === "male").length / pronouns.length;
  if (male >= CLEAR_MAJORITY) return "male";
  return 1 - male >= CLEAR_MAJORITY ? "female" : undefined;
}
