import { FAMILY_TITLES, gendersAgree, titleGender } from "./lexicon.ts";
import { append, type Bearer, lacksForename } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import { genderOf, hasTitle, isAlone, type SurnameGroup, weight } from "./same-surname.ts";

/** A title belongs to someone who is not a node if they have it in at least one of this many uses. */
const NON_NODE_SHARE = 5;

/** Says whom "Mrs. Shelley" or "Captain Medwin" means. `named` are those of `everyone` that the document points to. */
export function titleResolver(
  group: SurnameGroup,
  occurrences: NameInText[],
  named: Bearer[],
  everyone: Bearer[],
): (occurrence: NameInText) => Bearer[] {
  const uses = new Map<string, NameInText[]>();
  for (const occurrence of occurrences) for (const title of occurrence.titles) append(uses, title, occurrence);
  const standsAlone = occurrences.some(isAlone);

  const mayHold = (bearer: Bearer, title: string, own: NameInText[]): boolean => {
    const gender = titleGender([title]);
    const nonNodes = own.filter((use) => group.fullNames.get(use)?.length === 0);
    if (!bearer.main || !gendersAgree(gender, bearer.gender) || nonNodes.length * NON_NODE_SHARE >= own.length)
      return false;
    const hasOther = bearer.names.some((name) => name.titles.some((held) => FAMILY_TITLES.has(held)));
    if (hasOther && (FAMILY_TITLES.has(title) || lacksForename(bearer))) return false;
    if (!named.includes(bearer) && !lacksForename(bearer) && followsNonNode(group, title, own)) return false;
    if (gender !== "female") return Boolean(bearer.gender) || gendersAgree(gender, group.gender);
    if (bearer.gender)
      return ![...uses].some(([other, { length }]) => titleGender([other]) === gender && length > own.length);
    // With no sign that the node is a woman, "Mrs." and "Lady" are more likely a wife's.
    const [introduction] = group.introduced.get(bearer) ?? [];
    const usual = (introduction && genderOf(introduction)) ?? group.gender;
    if (usual) return usual === "female";
    return !uses.has("mr") && (title === "ms" || (introduction !== undefined && !standsAlone));
  };

  const meant = new Map<string, Bearer[]>();
  for (const [title, own] of uses) {
    const holders = everyone.filter(
      (bearer) => hasTitle(bearer, title) || own.some((use) => group.fullNames.get(use)?.includes(bearer)),
    );
    const candidates = holders.length > 0 ? holders : everyone.filter((bearer) => mayHold(bearer, title, own));
    const inDocument = candidates.filter((bearer) => named.includes(bearer));
    meant.set(title, inDocument.length > 0 ? inDocument : candidates);
  }
  return ({ titles }) => meant.get(titles.at(-1) ?? "") ?? [];
}

/** Somebody else who could have this title was named in full before its first use. */
function followsNonNode({ nonNodes }: SurnameGroup, title: string, [first]: NameInText[]): boolean {
  return nonNodes.some(
    (uses) =>
      weight(uses) > 0 &&
      uses.some((use) => use.from < (first?.from ?? 0) && gendersAgree(genderOf(use), titleGender([title]))),
  );
}
