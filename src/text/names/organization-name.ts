import { memoize } from "../memoize.ts";
import { words } from "../word-lists.ts";
import { isKnownGivenName } from "./given-names.ts";
import { FORM_OF } from "./legal-forms.ts";
import { LOOSE_WORDS, meaningOf, SMALL_WORDS, TELLING_WORDS, TRADE_WORDS, WORD_OF } from "./organization-words.ts";
import { areSpeltAlike, isRoughlyRomanized, romanized } from "./spelling.ts";

const LONG_FORMS = [...FORM_OF.keys()].filter((form) => /^\w{7,}$|.{18}/.test(form));
/** Other forms of one word are part of the name when they open it: AB InBev, SAE International. */
const OPENING_FORM = /^(.?ao|oy|pt|ooo|osoo|tz?ov|llc|ltd|(pr|[pco])?jsc|uab|sia|srl|sarl|f?gup|fsue|aktie\w+)$/;
/** Forms that are also words or names, and so count only in capitals or with stops. */
const ALSO_WORDS = words("ab ag ao as asa cia dac doo ead ev kk pao pt sa sab sae sas sau se sia sl spa too tov ug");
export const LONGEST_FORM = 6;
const MOST_WORDS = 30;

export interface OrganizationName {
  /** Without legal forms or a leading article. */
  words: string[];
  forms: string[];
  /** Including legal forms, since an acronym may count them: British Broadcasting Corporation. */
  allWords: string[];
  /** The words that a full stop marks as cut short. */
  clipped: string[];
}

/** Long forms are mistyped, and romanised in many ways. */
function formOf(text: string): string | undefined {
  const words = text.split(" ");
  const isLike = (form: string): boolean =>
    form[0] === text[0] &&
    Math.abs(form.length - text.length) < 5 &&
    form.split(" ").length === words.length &&
    form.split(" ").every((word, at) => word === words[at] || areSpeltAlike(word, words[at] ?? ""));
  return FORM_OF.get(text) ?? (text.length < 6 ? undefined : FORM_OF.get(LONG_FORMS.find(isLike) ?? ""));
}

/** Takes one legal form off either end, leaving at least a word. */
function takeForm(all: string[]): string | undefined {
  for (let count = Math.min(LONGEST_FORM, all.length - 1); count > 0; count--) {
    const ending = all.slice(-count).join(" ");
    const last = formOf(ending);
    if (last) {
      all.splice(-count);
      return last;
    }
    const opening = all.slice(0, count).join(" ");
    const first = (count > 1 || OPENING_FORM.test(opening)) && formOf(opening);
    if (first) {
      all.splice(0, count);
      return first;
    }
  }
  return undefined;
}

const plainWord = memoize((word: string): string =>
  romanized(word)
    .replace("&", "and")
    .replace(/[^a-z0-9]/g, ""),
);

/** The legal form that these words are, as written: "S.p.A." and "SpA" are one, and "Spa" is none. */
export function legalFormOf(written: string[]): string | undefined {
  const plain = written
    .map(plainWord)
    .join(" ")
    .replace(/\b(\w) (?=\w\b)/g, "$1");
  if (ALSO_WORDS.has(plain) && !/\p{Lu}.*\p{Lu}|\.\s?\p{L}/u.test(written.join(" "))) return undefined;
  return FORM_OF.get(plain);
}

/** The name as written, less the legal forms at either end: "Norvex" of "Norvex GmbH & Co. KG". */
export function withoutLegalForms(name: string): string {
  const all = name
    .split(/\s+|(?<=,)/)
    .filter(Boolean)
    .slice(0, MOST_WORDS);
  for (let count = Math.min(LONGEST_FORM, all.length - 1); count > 0; count--) {
    const opening = all.slice(0, count);
    if (legalFormOf(all.slice(-count))) return withoutLegalForms(all.slice(0, -count).join(" ").replace(/,$/, ""));
    if ((count > 1 || isOpeningForm(opening.join(""))) && legalFormOf(opening))
      return withoutLegalForms(all.slice(count).join(" "));
  }
  return name;
}

export function isOpeningForm(written: string): boolean {
  return OPENING_FORM.test(plainWord(written));
}

export const parseOrganization = memoize((name: string): OrganizationName => {
  const text = romanized(name)
    .replace(/\bg\.? ?m\.? ?b\.? ?h\b/g, "gmbh")
    .replace(/\b[a-z](?:[./] ?[a-z]\b)+/g, (letters) => letters.replace(/[./ ]/g, ""))
    .replace(/ ?gesellschaft mbh\b/, " gmbh")
    .replace(/, the$|^the |'|\bno\.? ?(?=\d)/g, "")
    .replace(/&|(?<= )\+(?= )/g, " and ");
  const allWords = (text.match(/[a-z0-9]+[+#]*/g) ?? []).slice(0, MOST_WORDS);
  const clipped = text.match(/[a-z]{2,}(?=\.(?!\w))/g) ?? [];
  const core = [...allWords];
  const forms: string[] = [];
  for (let form = takeForm(core); form; form = takeForm(core)) forms.push(form);
  return { words: core.map((word) => WORD_OF.get(word) ?? word), forms, allWords, clipped };
});

export function looksLikeOrganization(name: string): boolean {
  const { words, forms } = parseOrganization(name);
  // A script that leaves out its vowels gives short forms by chance.
  if (forms.some((form) => form.length > 2 || !isRoughlyRomanized(name))) return true;
  return words.length > 1 && words.some((word) => word === "and" || TELLING_WORDS.has(word));
}

/** A weaker sign, since Steel and Casa are also surnames. */
export function mayBeOrganization(name: string): boolean {
  const isSign = (word: string): boolean => [TRADE_WORDS, LOOSE_WORDS, TELLING_WORDS].some((set) => set.has(word));
  const { words } = parseOrganization(name);
  const [first = ""] = words;
  return !(first.length > 2 && isKnownGivenName(first)) && (/\/| of /.test(name) || words.map(meaningOf).some(isSign));
}

/** The acronyms that a name may go by, with and without its small words and legal form. */
export function acronymsOf({ words, allWords }: OrganizationName): string[] {
  const choices = [words, allWords].flatMap((all) => [
    all,
    all.filter((word) => !SMALL_WORDS.has(word)),
    all.filter((word) => word === "of" || !SMALL_WORDS.has(word)),
  ]);
  return [...new Set(choices.filter((all) => all.length > 1).map((all) => all.map((word) => word[0]).join("")))];
}
