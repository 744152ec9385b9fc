import { gendersAgree } from "../names/forenames.ts";
import { callingOf, FAMILY_TITLES, titleGender } from "../names/titles.ts";
import { words } from "../word-lists.ts";
import { isForename } from "./lexicon.ts";
import { append, type Bearer, lacksForename } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import { genderOf, hasTitle, isAlone, type SurnameGroup, usesOfForename, weight } from "./same-surname.ts";
import type { Scan } from "./scan.ts";

/** A title belongs to someone who is not a node if they have it in at least one of this many uses. */
const NON_NODE_SHARE = 5;
/** A title that goes with fewer than one in this many uses of a surname is likely somebody else's. */
const RARE_SHARE = 5;
const REGULAR_USES = 3;
const INTRODUCTIONS_READ = 20;
const DESCRIPTION_REACH = 15;
/** King Stephen is nobody whose surname is Stephen. */
const BEFORE_FORENAME = words("king queen prince princess emperor empress pope saint st sir dame");
const MANY_USES = 20;
const PLAIN_TITLES = words("mr mister mrs ms miss monsieur madame mme herr herrn frau signor signora senor senora");

/** Says whom "Mrs. Shelley" or "Captain Medwin" means. `named` are those of `everyone` that the document points to. */
export function titleResolver(
  scan: Scan,
  group: SurnameGroup,
  occurrences: NameInText[],
  named: Bearer[],
  everyone: Bearer[],
): (occurrence: NameInText) => { bearers: Bearer[]; doubted: boolean } {
  const uses = new Map<string, NameInText[]>();
  for (const occurrence of occurrences) for (const title of occurrence.titles) append(uses, title, occurrence);
  const aloneCount = occurrences.filter(isAlone).length;

  const mayHold = (bearer: Bearer, title: string, own: NameInText[]): boolean => {
    const gender = titleGender([title]);
    const nonNodes = own.filter((use) => group.fullNames.get(use)?.length === 0);
    if (!bearer.main || !gendersAgree(gender, bearer.gender) || nonNodes.length * NON_NODE_SHARE >= own.length)
      return false;
    if (BEFORE_FORENAME.has(title) && !lacksForename(bearer) && isForename(bearer.family)) return false;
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
    return !uses.has("mr") && (title === "ms" || (introduction !== undefined && aloneCount === 0));
  };

  /** Nothing gives the node this title, and the document knows it in another way: Mr. Justice Coleridge is not the poet. */
  const isUnlikely = (bearer: Bearer, title: string, own: NameInText[]): boolean => {
    const gender = titleGender([title]);
    // With both a Mr. and a Mrs. Verney, a forename that shows no sex could be either's.
    if (
      gender &&
      !bearer.gender &&
      !group.gender &&
      [...uses.keys()].some((other) => !gendersAgree(titleGender([other]), gender))
    )
      return true;
    const calling = callingOf(title);
    const introductions = group.introduced.get(bearer) ?? [];
    const held = [...bearer.names, ...introductions].flatMap(({ titles }) => titles);
    // Of a Miss and a Mrs. Verney, nothing shows which is the one who is never named in full.
    const other = { miss: "mrs", mrs: "miss" }[title];
    const hasNamesake = group.nonNodes.some(([use]) => use && genderOf(use) === "female");
    const isUnknown = introductions.length === 0 && !lacksForename(bearer) && own.length < MANY_USES;
    if (other && isUnknown && (uses.has(other) || hasNamesake)) return true;
    // Where she is "Fanny" throughout, a rare "Mrs. Blood" is her mother.
    if (
      title === "mrs" &&
      own.length < MANY_USES &&
      usesOfForename(scan, bearer, occurrences) > RARE_SHARE * own.length
    )
      return true;
    if (PLAIN_TITLES.has(title))
      return title === "mr" && bearer.names.some(({ titles }) => titles.some((own) => own === "sir" || own === "lord"));
    if (isDescribedAs(scan, introductions, title)) return false;
    if (calling && held.some((other) => callingOf(other) === calling)) return false;
    const isPeerage = FAMILY_TITLES.has(title) && gender === "male";
    if ((calling || isPeerage) && held.some((other) => other === "sir" || callingOf(other))) return true;
    const otherwise = aloneCount + introductions.length;
    return calling || isPeerage
      ? own.length < Math.min(REGULAR_USES, 2 * introductions.length) || own.length * RARE_SHARE < otherwise
      : own.length * 2 * RARE_SHARE < otherwise;
  };

  const meant = new Map<string, { bearers: Bearer[]; doubted: boolean }>();
  for (const [title, own] of uses) {
    const holders = everyone.filter(
      (bearer) => hasTitle(bearer, title) || own.some((use) => group.fullNames.get(use)?.includes(bearer)),
    );
    const candidates = holders.length > 0 ? holders : everyone.filter((bearer) => mayHold(bearer, title, own));
    const inDocument = candidates.filter((bearer) => named.includes(bearer));
    const bearers = inDocument.length > 0 ? inDocument : candidates;
    const [only] = bearers;
    meant.set(title, { bearers, doubted: holders.length === 0 && only !== undefined && isUnlikely(only, title, own) });
  }
  return ({ titles }) => meant.get(titles.at(-1) ?? "") ?? { bearers: [], doubted: false };
}

/** Whether a sentence that names someone in full also has this title, or another of its calling. */
function isDescribedAs(scan: Scan, introductions: NameInText[], title: string): boolean {
  return introductions.slice(0, INTRODUCTIONS_READ).some(({ from, to, family }) => {
    const around = scan.tokens.slice(Math.max(0, from - DESCRIPTION_REACH), to + DESCRIPTION_REACH);
    const calling = callingOf(title);
    return around.some(
      ({ key, sentence }, at) =>
        sentence === scan.tokens[to]?.sentence &&
        // "Edwin Marlock came before Judge Marlock" does not make him one.
        around[at + 1]?.key !== family &&
        (key === title || (calling && (key === calling || callingOf(key) === calling))),
    );
  });
}

/** Somebody else who could have this title was named in full before its first use. */
function followsNonNode({ nonNodes }: SurnameGroup, title: string, [first]: NameInText[]): boolean {
  return nonNodes.some(
    (uses) =>
      weight(uses) > 0 &&
      uses.some((use) => use.from < (first?.from ?? 0) && gendersAgree(genderOf(use), titleGender([title]))),
  );
}
