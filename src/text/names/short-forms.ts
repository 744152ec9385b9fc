import { isPersonal } from "./compare.ts";
import { isAcronymOf } from "./compare-organizations.ts";
import { gendersAgree } from "./forenames.ts";
import { parseOrganization } from "./organization-name.ts";
import { parsePerson, sexOf } from "./person-name.ts";

/** Whether a text that has given the full name might go on with the short one: a surname, or an acronym. */
export function isShortFormOf(short: string, full: string, kind?: string): boolean {
  if (isAcronymOf(parseOrganization(short), parseOrganization(full))) return true;
  if (!isPersonal(full, kind)) return false;
  const [a, b] = [parsePerson(short), parsePerson(full)];
  const isSurname = a.words.length === 1 && b.words.length > 1 && a.words[0] === b.words.at(-1);
  // Mrs. or Miss Holcroft may be anyone's mother, wife or sister.
  const sexFits = a.sex !== "female" && gendersAgree(a.sex, sexOf(b));
  return isSurname && sexFits && !b.isWife && (!a.generation || a.generation === b.generation);
}

/** Higher for the name that says more: "John Polidori" above "J. Polidori", and that above "Dr. Polidori". */
export function fullnessOf(name: string, kind?: string): number {
  if (!isPersonal(name, kind)) return parseOrganization(name).words.length > 1 ? 3 : 1;
  const { words } = parsePerson(name);
  return words.length < 2 ? 1 : words.filter((word) => word.length > 1).length < 2 ? 2 : 3;
}
