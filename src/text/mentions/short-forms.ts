import { SENTENCE_OPENERS } from "../word-lists.ts";
import { COMPANY_WORDS, isBystander, isTitle, LEGAL_FORMS } from "./lexicon.ts";
import type { NameForm } from "./name-forms.ts";
import { append, type NameIndex } from "./name-index.ts";
import {
  gapBefore,
  type Hit,
  isOrdinaryWord,
  joinsPrevious,
  keyAt,
  readsAsOrdinaryWord,
  type Scan,
  spelling,
} from "./scan.ts";

const MOST_CANDIDATES = 4;
/** Someone called by surname this often is not also called by forename, unless more often still. */
const SURNAME_HABIT = 3;

/** Short forms that hold only in this document, for the nodes it names: acronyms, forenames, "the Shelleys". */
export function findShortForms(scan: Scan, index: NameIndex, hits: Hit[]): Hit[] {
  const uses = new Map<string, Hit[]>();
  const covered = new Uint8Array(scan.tokens.length);
  for (const hit of hits) {
    if (hit.nodeIds.length > 0 || hit.from === hit.to) covered.fill(1, hit.from, hit.to + 1);
    else covered[hit.to] = 1;
    if (hit.nodeIds.length === 1) append(uses, hit.nodeIds[0] ?? "", hit);
  }
  const acronyms = new Map<string, string[]>();
  const firstWords = new Map<string, string[]>();
  const plurals = new Map<string, string[]>();
  for (const [nodeId, own] of uses) {
    const written = new Set(own.flatMap(({ from, to }) => scan.tokens.slice(from, to).map(({ key }) => key)));
    for (const hit of own) {
      const defined = definedAfter(scan, hit);
      if (defined) append(acronyms, defined, nodeId);
    }
    for (const form of index.nodes.get(nodeId)?.forms ?? []) {
      if (form.person && form.main) append(plurals, `${form.person.family}s`, nodeId);
      const acronym = initialsOf(form);
      if (acronym) append(acronyms, acronym, nodeId);
      const first = firstWordOf(scan, form);
      if (first && written.has(first)) append(firstWords, first, nodeId);
    }
  }

  const found: Hit[] = [];
  const loneUses = new Map<string, number[]>();
  const usesByOthers = new Map<string, number[]>();
  for (const [at, { key, capital }] of scan.tokens.entries()) {
    if (covered[at] || !capital) continue;
    const nodeIds = acronyms.get(spelling(scan, at)) ?? (keyAt(scan, at - 1) === "the" ? plurals.get(key) : undefined);
    if (nodeIds) found.push({ from: at, to: at, nodeIds });
    else if (!firstWords.has(key) || isOrdinaryStart(scan, at)) continue;
    else append(hasNameBeside(scan, at) ? usesByOthers : loneUses, key, at);
  }
  for (const [key, places] of loneUses) {
    const nodeIds = (firstWords.get(key) ?? []).filter((nodeId) => {
      const own = uses.get(nodeId) ?? [];
      const bySurname = own.filter((hit) => hit.from === hit.to).length;
      const others = usesByOthers.get(key)?.length ?? 0;
      const isHabit = places.length > SURNAME_HABIT * others || own.length - bySurname > others;
      return own.length > bySurname && isHabit && (bySurname < SURNAME_HABIT || places.length > bySurname);
    });
    if (nodeIds.length > 0) for (const at of places) found.push({ from: at, to: at, nodeIds });
  }
  return found.filter(({ nodeIds }) => nodeIds.length <= MOST_CANDIDATES);
}

/** World Health Organization (WHO), or Acme Trading Ltd ("Acme"). */
function definedAfter(scan: Scan, { from, to }: Hit): string | undefined {
  const [open, word, close] = [gapBefore(scan, to + 1), spelling(scan, to + 1), gapBefore(scan, to + 2)];
  if (from === to || !/^\.?\s*\(["“]?$/.test(open) || !/^["”]?\)/.test(close) || word.length < 2) return undefined;
  if (/["“]/.test(open)) return word;
  // Most of an acronym's letters are the name's initials; a country or party in brackets is none.
  const initials = scan.tokens.slice(from, to + 1).map(({ key }) => key.charAt(0));
  const shared = [...word.toLowerCase()].filter((letter) => initials.includes(letter)).length;
  return /^\p{Lu}.*\p{Lu}/u.test(word) && shared >= Math.max(2, word.length / 2) ? word : undefined;
}

function initialsOf({ written }: NameForm): string | undefined {
  const initials = (written.replace(/^The /, "").match(/(?<![\p{L}.])\p{Lu}(?=\p{Ll})/gu) ?? []).join("");
  return initials.length >= 3 || /^(?:United|European) \S+$/.test(written) ? initials : undefined;
}

/** A person's forename, or what is left of a company's name without "Holdings Ltd". */
function firstWordOf(scan: Scan, { person, keys }: NameForm): string | undefined {
  const [first = "", ...rest] = person ? person.forenames : keys;
  if (first.length < 3 || SENTENCE_OPENERS.has(first)) return undefined;
  if (person) return first;
  const isCompany = rest.length > 0 && rest.every((key) => COMPANY_WORDS.has(key) || LEGAL_FORMS.has(key));
  return isCompany && !isOrdinaryWord(scan, first) ? first : undefined;
}

function isOrdinaryStart(scan: Scan, at: number): boolean {
  return readsAsOrdinaryWord(scan, at, false) || keyAt(scan, at - 1) === "the";
}

function hasNameBeside(scan: Scan, at: number): boolean {
  const isName = (other: number): boolean => scan.tokens[other]?.capital === true && !isBystander(keyAt(scan, other));
  const isTitled = isTitle(keyAt(scan, at - 1));
  return (
    (joinsPrevious(scan, at + 1) && isName(at + 1)) ||
    (joinsPrevious(scan, at) && isName(at - 1) && (isTitled || !scan.lowerCase.has(keyAt(scan, at - 1))))
  );
}
