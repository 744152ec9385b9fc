import { matchGivenNames } from "../names/compare-people.ts";
import { forenameGender, gendersAgree } from "../names/forenames.ts";
import { isKnownGivenName, kinship } from "../names/given-names.ts";
import { areSpeltAlike } from "../names/spelling.ts";
import { titleGender } from "../names/titles.ts";
import { isForename } from "./lexicon.ts";
import type { PersonalName } from "./name-forms.ts";
import { type Bearer, type Family, forenameKeys } from "./name-index.ts";

const MOST_COMPARED = 12;

/** The bearers whom these forenames fit best: "P. B.", "Percy" and "Percy Bysshe" all fit Percy Bysshe Shelley. */
export function matchForenames(written: PersonalName, family: Family): Bearer[] {
  const [first = "", ...rest] = written.forenames;
  const keys = first.length === 1 ? [first] : [...forenameKeys(first), `${first.charAt(0)}.`];
  const fits = [...new Set(keys.flatMap((key) => family.byForename.get(key) ?? []))]
    // Mrs. Leigh Hunt is his wife.
    .filter((bearer) => gendersAgree(titleGender(written.titles), bearer.gender))
    .map((bearer) => ({ bearer, fit: Math.max(...bearer.names.map((name) => fitOf(written, name, bearer))) }));
  const best = fits.reduce((most, { fit }) => Math.max(most, fit), 0);
  if (best > 0) return fits.filter(({ fit }) => fit === best).map(({ bearer }) => bearer);
  // What we took for a first forename may be any capitalised word: "Laureate Robert Southey".
  const mayDrop =
    rest.length > 0 && (rest.length > 1 || rest[0]?.length !== 1) && (!isForename(first) || rest.length > 1);
  return mayDrop && first.length > 1 ? matchForenames({ ...written, forenames: rest }, family) : [];
}

/** 0 for no fit, and more for a closer one. */
function fitOf(written: PersonalName, name: PersonalName, bearer: Bearer): number {
  const [ours, theirs] = [name.forenames, written.forenames];
  if (ours.length === 0 || (written.generation && name.generation && written.generation !== name.generation)) return 0;
  if (!gendersAgree(forenameGender(theirs[0]), bearer.gender)) return 0;
  const sameGeneration = written.generation === name.generation ? 1 : 0;
  if (ours.join() === theirs.join() && theirs.some((key) => key.length > 1)) return 4 + sameGeneration;
  // Percy Florence is not Percy Bysshe, though both are "Percy".
  const differs = ({ forenames }: PersonalName): boolean =>
    sameForename(forenames[0], theirs[0]) && !isWithin(forenames, theirs) && !isWithin(theirs, forenames);
  if (sameForename(ours[0], theirs[0])) return bearer.names.some(differs) ? 0 : 2 + sameGeneration;
  // Some go by a middle name, but Sir Bysshe is not Percy Bysshe.
  return !written.titles.includes("sir") && theirs.every((key) => key.length > 1 && ours.includes(key)) ? 1 : 0;
}

/** Bill is William, and Katherine is Catherine, but Juan is not John. */
export function sameForename(a = "", b = ""): boolean {
  if (a === b || a.length === 1 || b.length === 1) return a[0] === b[0];
  if (!isKnownGivenName(a) || !isKnownGivenName(b)) return false;
  const kin = kinship(a, b);
  return kin === "nickname" || (kin === "spelling" && Math.abs(a.length - b.length) < 2 && areSpeltAlike(a, b));
}

/** The bearers whose first forename `compareNames` would take for another spelling of this one: "Wiliam Godwin". */
export function nearForenames({ forenames, titles, generation }: PersonalName, family: Family): Bearer[] {
  const [first = "", ...rest] = forenames;
  const alike =
    first.length > 2 && first < "\u0370" && !generation ? (family.byForename.get(first.charAt(0)) ?? []) : [];
  if (alike.length > MOST_COMPARED) return [];
  const isNear = ({ forenames: [own = "", ...others] }: PersonalName): boolean =>
    own.length > 2 &&
    !sameForename(own, first) &&
    matchGivenNames(own, first, false) !== undefined &&
    (isWithin(rest, others) || isWithin(others, rest));
  return alike.filter(
    (bearer) => gendersAgree(titleGender(titles) ?? forenameGender(first), bearer.gender) && bearer.names.some(isNear),
  );
}

function isWithin(fewer: string[], more: string[]): boolean {
  return more.reduce((found, key) => (sameForename(fewer[found], key) ? found + 1 : found), 0) >= fewer.length;
}
