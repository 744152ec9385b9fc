import { isPersonalKind } from "../names/compare.ts";
import { isSpanishForename } from "../names/forenames.ts";
import { parseOrganization, withoutLegalForms } from "../names/organization-name.ts";
import { TRADE_WORDS } from "../names/organization-words.ts";
import { FAMILY_TITLES, GENERATIONS, HONOURS, isTitle, SURNAME_PARTICLES } from "../names/titles.ts";
import { isMailAddress, isPatronymic } from "../names/written.ts";
import { SENTENCE_OPENERS } from "../word-lists.ts";
import { isUnspaced, wordKeys } from "../words.ts";
import { isForename, isThingWord } from "./lexicon.ts";

export interface NamedNode {
  nodeId: string;
  name: string;
  aliases: string[];
  kind?: string;
  /** Years. */
  born?: number;
  died?: number;
}

export interface PersonalName {
  titles: string[];
  forenames: string[];
  family: string;
  generation?: string;
}

/** One way to write a node's name. */
export interface NameForm {
  written: string;
  keys: string[];
  /** Comes from the node's name, not from an alias. */
  main: boolean;
  person?: PersonalName;
  /** For a person's name in Chinese characters: what the surname may be. */
  hanSurnames: string[];
}

const HAN_THING_END = /[行学學社司団团團会會院局省市県国國部党黨所車车府報报業业空]$/u;
const HAN_LEGAL_FORM =
  /^(?:株式|有限|合同)会社\s?(?=..)|(?<=..)\s?(?:(?:株式|有限|合同)会社|(?:股份)?有限(?:责任|責任)?公司|주식회사)$/u;

export function nameForms(node: Omit<NamedNode, "nodeId">): NameForm[] {
  const forms = new Map<string, NameForm>();
  const person = isPersonalKind(node.kind);
  const isThing = person === false || (!person && wordKeys(node.name).length > 1 && hasThingWord(node.name));
  for (const name of [node.name, ...node.aliases]) {
    for (const written of spellings(name.trim(), isThing ? false : person)) {
      const keys = wordKeys(written);
      if (keys.length === 0 || forms.has(written)) continue;
      const main = name === node.name;
      const personal = isThing ? undefined : parsePersonalName(written, person);
      forms.set(written, { written, keys, main, person: personal, hanSurnames: hanSurnamesOf(written, person) });
    }
  }
  return [...forms.values()];
}

function hanSurnamesOf(written: string, person: boolean | undefined): string[] {
  if (!/^\p{sc=Han}{1,3}\s?\p{sc=Han}{1,2}$/u.test(written) || !(person ?? !HAN_THING_END.test(written))) return [];
  if (/\s/.test(written)) return written.split(/\s/, 1);
  const lengths = { 2: [1], 3: [1, 2], 4: [2] }[written.length] ?? [2, 3];
  return lengths.map((length) => written.slice(0, length));
}

function hasThingWord(name: string): boolean {
  const keys = wordKeys(name);
  // Kanye West has no forename we know, but Rebecca West and Mr. Church are people.
  const first = keys[0] ?? "";
  if (keys.length === 2 && (isForename(first) || isTitle(first))) return false;
  return keys.some(isThingWord) || withoutLegalForms(name) !== name;
}

/** The name as given, and as running text would have it. */
function spellings(name: string, person: boolean | undefined): string[] {
  if (isMailAddress(name)) return [name];
  const given = name.replace(/(?<=\S)\s\([^()]*\)$/, "");
  const plain = person === false ? given : inSpokenOrder(withoutHonours(given), person);
  const found = [plain, name, plain.replace(/\s["“(][^"”)]+["”)](?=\s)/, "")];
  // Only the turned name shows which word is the surname.
  if (plain !== given && !given.includes(",")) found.splice(1, 1);
  if (!person) found.push(...[plain, tradingName(plain)].flatMap(person === false ? punctuations : (form) => form));
  if (person !== false)
    found.push(withFirstSurname(plain), plain.replace(/(?<=\p{Lu}\p{Ll}{1,5})[-‐](?=\p{Ll}{1,5}(?!\p{L}))/gu, ""));
  found.push(plain.replace(HAN_LEGAL_FORM, ""));
  found.push(plain.replace(/[äöüÄÖÜ]/g, (umlaut) => `${umlaut.normalize("NFD").charAt(0)}e`));
  if (/^the \S+ \S/i.test(plain)) found.push(plain.slice(4));
  if (/^(?:\p{Lu}\.){2,}$/u.test(plain)) found.push(plain.replaceAll(".", ""));
  if (/^\p{Lu}{2,4}$/u.test(plain)) found.push(plain.replace(/./gu, "$&."));
  return found.flatMap((form) => [form, form.replace(" & ", " and "), form.replace(" and ", " & ")]);
}

/** "J.P. Hale Bank" is also "JP Hale Bank", and "the" comes and goes after "of". */
function punctuations(name: string): string[] {
  const joined = name.replace(/(?<!\S)(?:\p{Lu}\.){2,}/gu, (letters) => letters.replaceAll(".", ""));
  const apart = /\p{Ll}/u.test(name)
    ? name.replace(/^\p{Lu}{2,3}(?= )/u, (letters) => letters.replace(/./gu, "$&."))
    : name;
  return [name, joined, apart, name.replace(" of the ", " of "), name.replace(/ of (?!the )/, " of the ")];
}

function withoutHonours(name: string): string {
  const [, rest, last = ""] = /^(\S+ .*?\S),? (\S+)$/.exec(name) ?? [];
  return rest && HONOURS.has(wordKeys(last).join("")) ? withoutHonours(rest) : name;
}

/** Turns "Marlock, Edwin", "MARLOCK Edwin", "Marlock Edwin J" and "Ветлугин Игорь Петрович". */
function inSpokenOrder(name: string, person: boolean | undefined): string {
  const [, family, forenames = "", suffix = ""] = /^([^,]+), ([^,]+?)(,? (?:[JS]r\.?|I{2,3}|IV))?$/.exec(name) ?? [];
  const first = wordKeys(forenames)[0] ?? "";
  if (family)
    return !GENERATIONS.has(first) && (person ?? (isForename(first) || first.length === 1))
      ? `${forenames} ${family}${suffix}`
      : name;
  const [surname = "", ...rest] = name.split(/\s+/);
  const [key = "", second = ""] = wordKeys(name);
  if (rest.length === 0 || rest.length > 3 || key.length < 2 || isTitle(key)) return name;
  const last = rest.at(-1) ?? "";
  // "Malcolm X" and "Charles V" have a forename first.
  const endsInInitials =
    /^(?:\p{Lu}\.)+$|^(?![IVX])\p{Lu}$/u.test(last) && !isForename(key) && (person ?? isForename(second));
  const isMarked =
    /^[\p{Lu}'’-]{3,}$/u.test(surname) &&
    /^\p{Lu}\p{Ll}/u.test(last) &&
    (person ? /[AEIOUYАЕИОУЯ]/.test(surname) : isForename(second));
  const endsInPatronymic = rest.length === 2 && isPatronymic(wordKeys(last).join("")) && !isPatronymic(second);
  return endsInInitials || isMarked || endsInPatronymic ? `${rest.join(" ")} ${surname}` : name;
}

/** Lucía Ferrán Olmedo goes by Lucía Ferrán, but Mary Wollstonecraft Shelley is not Mary Wollstonecraft. */
function withFirstSurname(name: string): string {
  const [, short = "", surname = ""] =
    /^(\S+ (?:\S+ )*?(\p{Lu}\p{L}{2,}))(?: [yi]| de(?: la)?| del)? \p{Lu}\p{L}{2,}$/u.exec(name) ?? [];
  const keys = wordKeys(short);
  const isSpanish = isSpanishForename(keys[0] ?? "") || /ñ|[^aeiou]ez\b|[áíóú][nsz]\b/i.test(name);
  const isSurname = !isForename(wordKeys(surname).join("")) && !isTitle(keys.at(-2) ?? "");
  return short && isSpanish && isSurname ? short : name;
}

/** A firm's name without its legal form. The Virginia Company keeps its last word, as it is not Virginia. */
function tradingName(name: string): string {
  const bare = withoutLegalForms(name).replace(/,? (?:&|and)$/, "");
  const needsLastWord =
    /^\S+(?: \S+)? company$/i.test(name) && !TRADE_WORDS.has(parseOrganization(bare).words.at(-1) ?? "");
  return needsLastWord ? name : bare.replace(/^[«"„“]([^«"„“]*)[»"“”]$/, "$1");
}

function parsePersonalName(written: string, person: boolean | undefined): PersonalName | undefined {
  if (/[^\p{L}\p{M}\s.,'’"“”‐-]/u.test(written) || isUnspaced(written)) return undefined;
  const parts = written.split(/\s+|(?<=\.)(?=\p{L}{2})/u).filter((part) => wordKeys(part).length > 0);
  const lastKey = wordKeys(parts.at(-1) ?? "").join(" ");
  const generation = parts.length > 2 && GENERATIONS.has(lastKey) ? lastKey : undefined;
  if (generation) parts.pop();
  const surname = parts.pop() ?? "";
  // "Marlock, Edwin" is read in its other order.
  if (parts.some((part) => part.endsWith(",")) && !parts.some((part) => isTitle(wordKeys(part).join(""))))
    return undefined;
  const before = parts
    .flatMap(wordKeys)
    .filter((key, at) => !SURNAME_PARTICLES.has(key) || (at === 0 && isForename(key)));
  // Morris King Udall has no title, but George Gordon, Lord Byron has.
  const isTitled =
    !isForename(before[0] ?? "") || isTitle(before[0] ?? "") || before.some((key) => FAMILY_TITLES.has(key));
  const titleCount = isTitled ? before.findLastIndex(isTitle) + 1 : 0;
  const [titles, forenames] = [before.slice(0, titleCount).filter(isTitle), before.slice(titleCount)];
  // A regnal number, an acronym or an initial is no surname, and neither is the place in "Joan of Arc".
  if (/^[IVX]+$|^\p{Lu}$|\..|,./u.test(surname) || forenames.length > 4) return undefined;
  if (wordKeys(surname).length > 2 || /[-‐'’](?!\p{Lu})/u.test(surname)) return undefined;
  if (before.length === 0 && !/^\p{Lu}.*\p{Ll}/u.test(surname) && !(person && surname.length > 3)) return undefined;
  if (forenames.some((key) => key.length > 1 && SENTENCE_OPENERS.has(key))) return undefined;
  const capitalised = [...parts, surname].every((part) => /\p{Lu}/u.test(part) || SURNAME_PARTICLES.has(part));
  if (!person && !capitalised && !startsLikePerson(titles, forenames)) return undefined;
  return { titles, forenames, family: wordKeys(surname).join(" "), generation };
}

export function startsLikePerson(titles: string[], forenames: string[]): boolean {
  return titles.length > 0 || forenames.some((key) => key.length === 1 || isForename(key));
}

/** A surname, forename or nickname on its own. */
export function isLoneName({ person }: NameForm): boolean {
  return person !== undefined && person.titles.length + person.forenames.length === 0;
}
