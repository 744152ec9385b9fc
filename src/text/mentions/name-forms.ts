import { SENTENCE_OPENERS } from "../word-lists.ts";
import { isUnspaced, splitWords, wordKeys } from "../words.ts";
import { GENERATIONS, isForename, isThingWord, isTitle, LEGAL_FORMS, PARTICLES } from "./lexicon.ts";

export interface NamedNode {
  nodeId: string;
  name: string;
  aliases: string[];
  kind?: string;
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

const PERSON_KIND = /person|people|human|individual|^per$|^(?:wo)?man$|author|writer|poet|politician|artist|character/i;
const THING_KIND =
  /org|compan|business|institut|agency|group|party|place|loc|city|country|event|work|book|product|vessel|ship|publication|misc|time|date|num/i;
const HAN_THING_END = /[行学學社司団团團会會院局省市県国國部党黨所車车府報报業业空]$/u;
const HAN_LEGAL_FORM =
  /^(?:株式|有限|合同)会社\s?(?=..)|(?<=..)\s?(?:(?:株式|有限|合同)会社|(?:股份)?有限(?:责任|責任)?公司|주식회사)$/u;

/** Kinds are free text, so this is undefined for one that does not show whether the node is a person. */
export function isPerson(node: Pick<NamedNode, "kind">): boolean | undefined {
  if (PERSON_KIND.test(node.kind ?? "")) return true;
  return THING_KIND.test(node.kind ?? "") ? false : undefined;
}

export function nameForms(node: Omit<NamedNode, "nodeId">): NameForm[] {
  const forms = new Map<string, NameForm>();
  const person = isPerson(node);
  const isThing = person === false || (!person && wordKeys(node.name).length > 1 && hasThingWord(node.name));
  for (const name of [node.name, ...node.aliases]) {
    for (const written of spellings(name.trim(), person)) {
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
  return keys.some(isThingWord) && !(keys.length === 2 && (isForename(first) || isTitle(first)));
}

/** The name as given, and as running text would have it. */
function spellings(name: string, person: boolean | undefined): string[] {
  let plain = name.replace(/(?<=\S)\s\([^()]*\)$/, "");
  const [, family, forenames] = /^([^,]+), ([^,]+)$/.exec(plain) ?? [];
  const first = wordKeys(forenames ?? "")[0] ?? "";
  if (family && !GENERATIONS.has(first) && (person ?? isForename(first))) plain = `${forenames} ${family}`;
  const found = [name, plain, plain.replace(/\s["“(][^"”)]+["”)](?=\s)/, "")];
  const last = splitWords(plain).at(-1);
  if (!person && last && LEGAL_FORMS.has(last.key))
    found.push(plain.slice(0, last.start).replace(/,? (?:& |and )?$/, ""));
  found.push(plain.replace(HAN_LEGAL_FORM, ""));
  found.push(plain.replace(/[äöüÄÖÜ]/g, (umlaut) => `${umlaut.normalize("NFD").charAt(0)}e`));
  if (/^the \S+ \S/i.test(plain)) found.push(plain.slice(4));
  if (/^(?:\p{Lu}\.){2,}$/u.test(plain)) found.push(plain.replaceAll(".", ""));
  if (/^\p{Lu}{2,4}$/u.test(plain)) found.push(plain.replace(/./gu, "$&."));
  return found.flatMap((form) => [form, form.replace(" & ", " and "), form.replace(" and ", " & ")]);
}

function parsePersonalName(written: string, person: boolean | undefined): PersonalName | undefined {
  if (/[^\p{L}\p{M}\s.,'’"“”‐-]/u.test(written) || isUnspaced(written)) return undefined;
  const parts = written.split(/\s+|(?<=\.)(?=\p{L}{2})/u).filter((part) => wordKeys(part).length > 0);
  const lastKey = wordKeys(parts.at(-1) ?? "").join(" ");
  const generation = parts.length > 2 && GENERATIONS.has(lastKey) ? lastKey : undefined;
  if (generation) parts.pop();
  const surname = parts.pop() ?? "";
  const before = parts.flatMap(wordKeys).filter((key, at) => !PARTICLES.has(key) || (at === 0 && isForename(key)));
  const titleCount = before.findLastIndex(isTitle) + 1;
  const [titles, forenames] = [before.slice(0, titleCount).filter(isTitle), before.slice(titleCount)];
  // A regnal number, an acronym or an initial is no surname, and neither is the place in "Joan of Arc".
  if (/^[IVX]+$|^\p{Lu}$|\..|,./u.test(surname) || forenames.length > 4) return undefined;
  if (wordKeys(surname).length > 2 || /[-‐'’](?!\p{Lu})/u.test(surname)) return undefined;
  if (before.length === 0 && !/^\p{Lu}.*\p{Ll}/u.test(surname) && !(person && surname.length > 3)) return undefined;
  if (forenames.some((key) => key.length > 1 && SENTENCE_OPENERS.has(key))) return undefined;
  const capitalised = [...parts, surname].every((part) => /\p{Lu}/u.test(part) || PARTICLES.has(part));
  if (!person && (parts.join().includes(",,") || (!capitalised && !startsLikePerson(titles, forenames))))
    return undefined;
  return { titles, forenames, family: wordKeys(surname).join(" "), generation };
}

export function startsLikePerson(titles: string[], forenames: string[]): boolean {
  return titles.length > 0 || forenames.some((key) => key.length === 1 || isForename(key));
}

/** A surname, forename or nickname on its own. */
export function isLoneName({ person }: NameForm): boolean {
  return person !== undefined && person.titles.length + person.forenames.length === 0;
}
