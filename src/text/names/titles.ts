import { words } from "../word-lists.ts";
import type { Gender } from "./forenames.ts";

const MALE_TITLES = words(`
  mr mister master sir lord count baron earl duke marquis marquess viscount king prince emperor monsieur herr herrn
  signor senor father fr brother uncle sheikh shaikh`);
/** A wife may bear these with her husband's whole name. */
export const WIVES_TITLES = words(`
  mrs mistress lady mme mdme madame madam frau senora sra signora princess duchess countess contessa baroness
  viscountess marchioness`);
const FEMALE_TITLES = words("ms miss dame mlle mademoiselle fraulein senorita sister aunt queen empress");
const OTHER_TITLES = words(`
  mx dr doctor prof professor rev revd reverend hon honorable honourable capt captain col colonel gen general lt lieut
  lieutenant maj major sgt sergeant adm admiral cmdr commander gov governor sen senator rep representative congressman
  congresswoman pres president minister chancellor mayor judge justice ambassador amb secretary bishop archbishop
  cardinal pope rabbi imam mullah maulavi haji hajji ayatollah seyyed sayyid pastor ing dott saint st prasident
  prasidentin presidente presidenta ministre ministro ministerin kanzler kanzlerin bundeskanzler bundeskanzlerin dipl
  dra doktor docteur professeur excellency highness majesty hrh brig brigadier marshal commodore engr adv shri smt dato
  datuk mufti maulana mawlawi qari hojatoleslam alhaji gospodin detective inspector constable superintendent sheriff`);

/** Titles that tell the members of one family apart: Lady Byron is not Mrs. Byron, nor Lord Byron Captain Byron. */
export const FAMILY_TITLES = words(
  "mrs miss lady countess baroness duchess lord count baron earl duke marquis marquess viscount",
);

/** Callings that a person keeps for life, each under its usual spelling. Few people have two of them. */
const CALLINGS = new Map(
  Object.entries({
    army: "capt captain col colonel gen general lt lieut lieutenant maj major sgt sergeant brig brigadier marshal",
    navy: "adm admiral cmdr commander commodore",
    policing: "detective inspector constable superintendent sheriff",
    bench: "judge justice",
    church: "rev revd reverend bishop archbishop cardinal pastor rabbi imam",
  }).flatMap(([calling, titles]) => titles.split(" ").map((title) => [title, calling])),
);

/** Letters after a name. */
export const HONOURS = words(
  "esq esquire phd md dds jd llb lld mba cpa qc kc mp mep obe mbe cbe kbe frs bart bt ret sj",
);
export const GENERATIONS = words("jr sr ii iii iv");
export const SURNAME_PARTICLES = words(
  "al el ul ur ud bin ben ibn bint binti ould oglu ogly kyzy qizi van von der den de del della di da dos das du la le ter ten zu af av",
);

export function isTitle(key: string): boolean {
  return MALE_TITLES.has(key) || WIVES_TITLES.has(key) || FEMALE_TITLES.has(key) || OTHER_TITLES.has(key);
}

export function titleGender(titles: string[]): Gender | undefined {
  if (titles.some((title) => FEMALE_TITLES.has(title) || WIVES_TITLES.has(title))) return "female";
  return titles.some((title) => MALE_TITLES.has(title)) ? "male" : undefined;
}

/** The calling that a title shows, if any: "Colonel" and "Major" are both of the army. */
export function callingOf(title: string): string | undefined {
  return CALLINGS.get(title);
}
