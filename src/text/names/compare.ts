import { CorkboardError } from "../../errors.ts";
import { foldName } from "../fold.ts";
import { compareOrganizations } from "./compare-organizations.ts";
import { comparePeople } from "./compare-people.ts";
import { isInflectedForm } from "./inflected-names.ts";
import { looksLikeOrganization, mayBeOrganization } from "./organization-name.ts";
import { isRoughlyRomanized, romanized } from "./spelling.ts";
import { bestOf, type NameComparison, scored } from "./verdict.ts";
import { isMailAddress } from "./written.ts";

const LONGEST_NAME = 500;
const INFLECTED = 0.72;
const PERSON =
  /person|people|human|individual|^per$|^(?:wo)?man$|author(?!it)|writer|poet|politician|artist|character|researcher/i;
const ORGANIZATION = /org|compan|business|institut|agency|authorit|universit|group|party|firm|bank/i;
const OTHER_THING =
  /place|loc|city|country|event|work|book|product|project|concept|vessel|ship|publication|misc|time|date|num/i;

/** Whether a kind is known to be, or not to be, a kind of person. */
export function isPersonalKind(kind = ""): boolean | undefined {
  return PERSON.test(kind) || (ORGANIZATION.test(kind) || OTHER_THING.test(kind) ? false : undefined);
}

export function isOrganizationKind(kind = ""): boolean {
  return ORGANIZATION.test(kind);
}

/** Whether to compare a name as a person's. If the kind is missing or unknown, the name's words decide. */
export function isPersonal(name: string, kind?: string): boolean {
  return isPersonalKind(kind) ?? !looksLikeOrganization(name);
}

export function looksLikeAcronym(name: string): boolean {
  return /^[A-Z.&]{2,12}$/.test(name);
}

/**
 * Whether two names stand for one entity, as far as the strings can tell, and why.
 * `options.kind`, such as "person" or "company", selects the rules. By default the names' own words decide.
 * Throws `invalid_input` unless both names are strings.
 *
 * @example compareNames("Shelley, Percy Bysshe", "Percy B. Shelley").verdict // "same"
 */
export function compareNames(a: string, b: string, options: { kind?: string } = {}): NameComparison {
  if (typeof a !== "string" || typeof b !== "string") {
    throw new CorkboardError("invalid_input", "compareNames takes two names, each a string.");
  }
  if (Math.max(a.length, b.length) > LONGEST_NAME) return scored(0, "one is too long to be a name");
  if (foldName(a) === foldName(b)) return a.trim() ? scored(1, "the same name") : scored(0, "a name is empty");
  if (isMailAddress(a) || isMailAddress(b)) return scored(0, "a mail address matches only itself");
  if (![a, b].every((name) => /[a-z0-9]/.test(romanized(name)))) return scored(0, "one has no letter or digit");
  // In a fixed order, so that the answer is the same either way round.
  const [first, second] = a < b ? [a, b] : [b, a];
  const arePeople = isPersonal(a, options.kind) && isPersonal(b, options.kind);
  let result = arePeople ? comparePeople(first, second) : compareOrganizations(first, second);
  const mayBeOrganizations = (): boolean => [a, b].some((name) => looksLikeAcronym(name) || mayBeOrganization(name));
  if (result.verdict === "different" && arePeople && !isPersonalKind(options.kind) && mayBeOrganizations()) {
    result = bestOf([result, compareOrganizations(first, second)]);
  }
  if (result.score < INFLECTED && isInflectedForm(a, b, arePeople))
    return scored(INFLECTED, "one may be an inflected form of the other");
  // 张伟 and 章伟 are both Zhang Wei.
  const isByRomanization =
    result.verdict === "same" && isRoughlyRomanized(a) && isRoughlyRomanized(b) && lettersOf(a) !== lettersOf(b);
  return isByRomanization ? scored(0.6, "they are written differently, and romanised alike") : result;
}

function lettersOf(name: string): string {
  return [...foldName(name).replace(/\P{L}/gu, "")].sort().join("");
}
