import { isSpanishForename } from "../names/forenames.ts";
import { sameForename } from "./full-names.ts";
import { isForename } from "./lexicon.ts";
import { type Bearer, lacksForename, type NameIndex } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import { hasTitle, type SurnameGroup } from "./same-surname.ts";
import { isCyrillic } from "./word-forms.ts";

/** "W. B. Scott" need not be Walter Scott, nor "Bysshe Shelley" Percy Bysshe Shelley. */
export function fitsLoosely(index: NameIndex, { forenames }: NameInText, bearer: Bearer): boolean {
  const [first] = forenames;
  if (!first || lacksForename(bearer)) return false;
  // Every Russian has a second initial.
  if (first.length === 1)
    return !isCyrillic(first) && bearer.names.every((name) => name.forenames.length < forenames.length);
  const isFirstSurname = index.nodes.get(bearer.nodeId)?.bearers.some(({ family }) => family === first);
  return !isFirstSurname && !bearer.names.some((name) => forenames.some((key) => sameForename(name.forenames[0], key)));
}

/** Neither "Lucía Olmedo" nor "Lucía Vega Ferrán" need be Lucía Ferrán Olmedo, as the first surname is the one kept. */
export function hasOtherFirstSurname(index: NameIndex, { forenames }: NameInText, bearer: Bearer): boolean {
  const [first = "", last = ""] = [forenames[0], forenames.at(-1)];
  if (first.length < 2 || lacksForename(bearer)) return false;
  const surnames = index.nodes.get(bearer.nodeId)?.bearers.flatMap(({ family, main }) => (main ? family : [])) ?? [];
  const isDropped = bearer.names.every(
    ({ forenames: own }) => surnames.includes(own.at(-1) ?? "") && own.at(-1) !== last,
  );
  const isAdded =
    forenames.length > 1 &&
    last.length > 1 &&
    !isForename(last) &&
    isSpanishForename(first) &&
    bearer.names.every((name) => !name.forenames.some((key) => sameForename(key, last)));
  return isDropped || isAdded;
}

/** Whether a name that drops the node's middle name is as likely a namesake's: "Sir Percy Shelley" is the poet's son. */
export function mayBeNamesake(group: SurnameGroup, use: NameInText, bearer: Bearer): boolean {
  if (!bearer.names.some(({ forenames }) => forenames.length > use.forenames.length)) return false;
  const isKnighted = use.titles.includes("sir") && !hasTitle(bearer, "sir");
  if (
    isKnighted &&
    !group.introduced
      .get(bearer)
      ?.some((other) => other.titles.includes("sir") && other.forenames.length > use.forenames.length)
  )
    return true;
  if (bearer.names.some(({ forenames }) => forenames.join() === use.forenames.join())) return false;
  return group.nonNodes.some(
    ([other]) =>
      other !== undefined &&
      other.forenames.length > use.forenames.length &&
      use.forenames.every((key, at) => sameForename(key, other.forenames[at])),
  );
}
