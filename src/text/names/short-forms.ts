import { isPersonal } from "./compare.ts";
import { isAcronymOf } from "./compare-organizations.ts";
import { forenameGender, gendersAgree } from "./forenames.ts";
import { parseOrganization } from "./organization-name.ts";
import { parsePerson } from "./person-name.ts";

/** Whether a text that has given the full name might go on with the short one: a surname, or an acronym. */
export function isShortFormOf(short: string, full: string, kind?: string): boolean {
  if (isAcronymOf(parseOrganization(short), parseOrganization(full))) return true;
  if (!isPersonal(full, kind)) return false;
  const [a, b] = [parsePerson(short), parsePerson(full)];
  const isSurname = a.words.length === 1 && b.words.length > 1 && a.words[0] === b.words.at(-1);
  // "Miss Holcroft" is no short form of Thomas Holcroft, nor of anyone not known to be a woman.
  const sex = b.sex ?? forenameGender(b.words[0]);
  const sexFits = a.sex === "female" ? sex === "female" : gendersAgree(a.sex, sex);
  return isSurname && sexFits && a.isWife === b.isWife && (!a.generation || a.generation === b.generation);
}

/** Higher for the name that says more: "John Polidori" above "J. Polidori", and that above "Dr. Polidori". */
export function fullnessOf(name: string, kind?: string): number {
  if (!isPersonal(name, kind)) return parseOrganization(name).words.length > 1 ? 3 : 1;
  const { words } = parsePerson(name);
  return words.length < 2 ? 1 : words.filter((word) => word.length > 1).length < 2 ? 2 : 3;
}
