import { words } from "../word-lists.ts";
import { romanized } from "./spelling.ts";

/** Each line: one legal form, as it is shortened and written out. */
const LEGAL_FORMS = `
inc, incorporated, corp, corporation
co, company, cie, compagnie, cia, and co, and company, et cie
ltd, limited, ltda, limitada, pty, pte, pvt, private limited
llc, limited liability company, ooo, obshchestvo s ogranichennoy otvetstvennostyu, tov, too
llp, limited liability partnership
lp, limited partnership
plc, public limited company
ag, aktiengesellschaft
gmbh, mbh, gesellschaft mit beschrankter haftung
kg, kgaa, kommanditgesellschaft
ev, eingetragener verein
se, societas europaea
sa, societe anonyme, sociedad anonima, sociedade anonima, spolka akcyjna, sab, sa de cv, sab de cv
sarl, societe a responsabilite limitee
sas, societe par actions simplifiee
srl, societa a responsabilita limitata, societate cu raspundere limitata, societatea cu raspundere limitata
sl, sociedad limitada
spa, societa per azioni
nv, naamloze vennootschap
bv, besloten vennootschap
ab, aktiebolag, aktiebolaget
as, asa, aps, aksjeselskap, aktieselskab, anonim sirketi
oy, oyj, osakeyhtio
jsc, joint stock company, ao, aktsionernoe obshchestvo
pjsc, ojsc, public joint stock company, open joint stock company, pao, oao, publichnoe aktsionernoe obshchestvo, otkrytoe aktsionernoe obshchestvo
cjsc, closed joint stock company, zao, zakrytoe aktsionernoe obshchestvo
sp z oo, sp zoo, spzoo, spolka z ograniczona odpowiedzialnoscia
sro, spol sro
doo
kft
uab
sia
kk, kabushiki kaisha
bhd, berhad, sdn bhd
fze, fzco, fzc`;

/** Each line: a word, then its other spellings and short forms. */
const SPELLINGS = `
international intl | national natl | university univ | department dept | association assn assoc | institute inst
brothers bros | manufacturing mfg | government govt | saint st | center centre ctr | organization organisation org
technology technologies tech | service services svc svcs | holding holdings hldg hldgs | group grp | management mgmt
laboratory laboratories lab labs | industry industries ind | system systems sys | defense defence | labor labour
program programme | and und et`;

export const SMALL_WORDS = words("the and of for in on at de la le du des der fur del di");
/** Words that a company's name gains and loses in ordinary use. */
export const LOOSE_WORDS = words("group holding international global worldwide com");
const TELLING_WORDS = words(`
  university college school institute academy department ministry agency association society foundation organization
  committee commission council union party bank fund trust group holding industry system service technology laboratory
  museum library hospital press airlines motors partners bureau federation government corporation company`);

const FORM_OF = new Map(
  LEGAL_FORMS.trim()
    .split("\n")
    .flatMap((line) => {
      const forms = line.split(", ");
      return forms.map((form): [string, string] => [form, forms[0] ?? form]);
    }),
);
const WORD_OF = new Map(
  SPELLINGS.trim()
    .split(/[|\n]/)
    .flatMap((line) => {
      const forms = line.trim().split(" ");
      return forms.map((form): [string, string] => [form, forms[0] ?? form]);
    }),
);
const LONGEST_FORM = 5;
const MOST_WORDS = 30;

export interface OrganizationName {
  /** Without legal forms or a leading article. */
  words: string[];
  forms: string[];
  /** With them, since an acronym may count them: British Broadcasting Corporation. */
  allWords: string[];
}

/** Takes one legal form off either end, leaving at least a word. */
function takeForm(all: string[]): string | undefined {
  for (let count = Math.min(LONGEST_FORM, all.length - 1); count > 0; count--) {
    const last = FORM_OF.get(all.slice(-count).join(" "));
    if (last) {
      all.splice(-count);
      return last;
    }
    const opening = all.slice(0, count).join(" ");
    // "AB InBev" and "Company of Adventurers" open with their name.
    const first =
      opening.length > 2 && !/^(company|corporation|limited|spa|sas|too)$/.test(opening) && FORM_OF.get(opening);
    if (first) {
      all.splice(0, count);
      return first;
    }
  }
  return undefined;
}

export function parseOrganization(name: string): OrganizationName {
  const text = romanized(name)
    .replace(/\bg\.? ?m\.? ?b\.? ?h\b/g, "gmbh")
    .replace(/\b[a-z](?:[./] ?[a-z]\b)+/g, (letters) => letters.replace(/[./ ]/g, ""))
    .replace(/, the$|^the |'/g, "")
    .replace(/&|(?<= )\+(?= )/g, " and ");
  const allWords = (text.match(/[a-z0-9]+[+#]*/g) ?? []).slice(0, MOST_WORDS);
  const core = [...allWords];
  const forms: string[] = [];
  for (let form = takeForm(core); form; form = takeForm(core)) forms.push(form);
  return { words: core.map((word) => WORD_OF.get(word) ?? word), forms, allWords };
}

export function looksLikeOrganization(name: string): boolean {
  const { words, forms } = parseOrganization(name);
  return forms.length > 0 || (words.length > 1 && words.some((word) => word === "and" || TELLING_WORDS.has(word)));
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
