import { words } from "../word-lists.ts";
import { remembered } from "./remembered.ts";
import { areSpeltAlike, romanized } from "./spelling.ts";

/** Each line: one legal form, as it is shortened and written out. */
const LEGAL_FORMS = `
inc, incorporated, corp, corporation
co, company, cie, compagnie, cia, and co, and company, und co, et cie, y cia
ltd, limited, ltda, limitada, pty, pte, pvt, private limited, proprietary limited, ltd sti, limited sirketi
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
ab, aktiebolag, aktiebolaget, ab publ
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
pt, tbk, perseroan terbatas
bhd, berhad, sdn bhd
fze, fzco, fzc`;

/** Each line: a word, then its other spellings and short forms. */
const SPELLINGS = `
international intl | national natl | university univ universite universidad universitat universita | department dept | association assn assoc | institute inst
brothers bros | manufacturing mfg | government govt | saint st | center centre ctr | organization organisation org
technology technologies tech | service services svc svcs | holding holdings hldg hldgs | group grp | management mgmt
laboratory laboratories lab labs | industry industries ind | system systems sys | defense defence | labor labour
program programme | and und et | bank banco banca banque | investment investments | enterprise enterprises
1 i one first 1st | 2 ii two second 2nd | 3 iii three third 3rd | 4 iv four fourth 4th | 5 v five fifth 5th
6 vi six sixth 6th | 7 vii seven seventh 7th | 8 viii eight eighth 8th | 9 ix nine ninth 9th | 10 ten tenth 10th
11 xi eleven eleventh 11th | 12 xii twelve twelfth 12th | 20 xx twenty twentieth 20th`;

export const SMALL_WORDS = words("the and of for in on at de la le du des der fur del di");
/** Words that a company's name gains and loses in ordinary use. */
export const LOOSE_WORDS = words("group holding international global worldwide com ab");
/** Words for a line of business, which are often cut short, and which people leave out when they speak of a firm. */
export const TRADE_WORDS = words(`
  agricultural airlines airways automotive aviation bank brewing capital chemical chemicals commercial communications
  computer construction consulting development distribution electric electronics energy engineering enterprise
  entertainment equipment export federal finance financial foods general import industrial industry insurance investment
  laboratory logistics machinery management manufacturing marine media medical mining motor motors oil partners petroleum
  pharmaceutical pharmaceuticals products properties publishing resources securities service shipping software solutions
  steel system technology telecommunications trading transport transportation`);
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
const LONG_FORMS = [...FORM_OF.keys()].filter((form) => /^\w{7,}$/.test(form));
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
    const ending = all.slice(-count).join(" ");
    const mistyped = count === 1 && LONG_FORMS.find((form) => form[0] === ending[0] && areSpeltAlike(form, ending));
    const last = FORM_OF.get(ending) ?? FORM_OF.get(mistyped || "");
    if (last) {
      all.splice(-count);
      return last;
    }
    const opening = all.slice(0, count).join(" ");
    // "AB InBev" and "Company of Adventurers" open with their name.
    const opensName = /^(?!ao|oy|pt)..$|^(company|corporation|limited|spa|sas|too)$/.test(opening);
    const first = !opensName && FORM_OF.get(opening);
    if (first) {
      all.splice(0, count);
      return first;
    }
  }
  return undefined;
}

export const parseOrganization = remembered((name: string): OrganizationName => {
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
});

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
