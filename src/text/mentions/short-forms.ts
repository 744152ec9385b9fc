import { familiarFormsOf } from "../names/given-names.ts";
import { isTitle } from "../names/titles.ts";
import { isPatronymic } from "../names/written.ts";
import { words } from "../word-lists.ts";
import { sameForename } from "./full-names.ts";
import { COMPANY_WORDS, isBystander, isForename, LEGAL_FORMS } from "./lexicon.ts";
import type { NameForm } from "./name-forms.ts";
import { append, lacksForename, type NameIndex } from "./name-index.ts";
import {
  gapBefore,
  isOrdinaryWord,
  joinsPrevious,
  keyAt,
  type NameMatch,
  readsAsOrdinaryWord,
  type Scan,
  spelling,
} from "./scan.ts";
import { keysAt } from "./word-forms.ts";

const MOST_CANDIDATES = 4;
/** This many uses show what a document calls someone. */
const MIN_REGULAR_USES = 3;
const USES_READ = 50;
/** In words. */
const FORENAME_REACH = 1500;
const LONG_SILENCE = 10_000;
const DEFINED_TERM =
  /^(?:,?\s(?:Inc|Corp|Co|Ltd|LLC|plc))?\.?(?:,\san?\s[^,()]{0,40}(?:corporation|company|partnership))?\s*\((?:the\s)?["“](\p{Lu}[\p{L}\d]+),?["”]/u;
/** These also go before the first word of a name, in much of the world: "Mr Xi", "Dr Tedros". */
const COURTESY_TITLES = words("mr ms dr president");

/** What each short form would stand for, given the nodes that the document names. */
interface ShortForms {
  /** By exact spelling. */
  acronyms: Map<string, string[]>;
  plurals: Map<string, string[]>;
  /** Single words of a longer name. */
  parts: Map<string, string[]>;
}

/** Short forms that hold only in this document, for the nodes it names: acronyms, forenames, "the Shelleys". */
export function findShortForms(scan: Scan, index: NameIndex, matches: NameMatch[]): NameMatch[] {
  const uses = new Map<string, NameMatch[]>();
  const covered = new Uint8Array(scan.tokens.length);
  for (const match of matches) {
    // Forenames of people who are not nodes stay uncovered, so that they count as uses by others.
    covered.fill(1, match.nodeIds.length > 0 ? match.from : match.to, match.to + 1);
    if (match.nodeIds.length === 1) append(uses, match.nodeIds[0] ?? "", match);
  }
  const { acronyms, plurals, parts } = shortFormsOf(scan, index, uses);
  const found: NameMatch[] = [];
  const loneUses = new Map<string, number[]>();
  const usesByOthers = new Map<string, number[]>();
  for (const [at, { capital }] of scan.tokens.entries()) {
    if (covered[at] || !capital) continue;
    const key = keysAt(scan, at).find((form) => parts.has(form)) ?? keyAt(scan, at);
    const afterArticle = keyAt(scan, at - 1) === "the";
    const word = spelling(scan, at);
    // "The Company" may be defined, but "Ford Motor Company" is another.
    const defined = acronyms.has(word) && !(/\p{Ll}$/u.test(word) && hasNameBeside(scan, at));
    const nodeIds = defined ? acronyms.get(word) : afterArticle ? plurals.get(key) : undefined;
    // "The Shelleys" need not include the one who is a node.
    if (nodeIds) found.push({ from: at, to: at, nodeIds, doubted: !defined });
    else if (parts.has(key) && !afterArticle && !readsAsOrdinaryWord(scan, at, false)) {
      const title = joinsPrevious(scan, at) ? keyAt(scan, at - 1) : "";
      const isOwnTitle =
        parts.get(key)?.some((nodeId) => takesTitle(scan, index, nodeId, uses.get(nodeId) ?? [], title)) ?? false;
      const withPatronymic = parts.get(key)?.filter((nodeId) => isOwnPatronymic(scan, index, nodeId, at + 1)) ?? [];
      if (withPatronymic.length > 0) {
        found.push({ from: at, to: at + 1, nodeIds: withPatronymic });
        covered[at + 1] = 1;
      } else append(hasNameBeside(scan, at, isOwnTitle) ? usesByOthers : loneUses, key, at);
    }
  }
  for (const [key, places] of loneUses) {
    const others = usesByOthers.get(key)?.length ?? 0;
    const fitting = (parts.get(key) ?? []).filter((id) => goesBy(scan, uses.get(id) ?? [], key, places.length, others));
    // A name is its own bearer's before it is another's nickname.
    const own = fitting.filter((id) => index.nodes.get(id)?.forms.some(({ keys }) => keys.includes(key)));
    const nodeIds = own.length > 0 ? own : fitting;
    // Somebody else of this forename is named about as often as the node.
    const named = uses.get(nodeIds[0] ?? "")?.filter((use) => use.from < use.to && !use.doubted).length ?? 0;
    const doubted =
      isForename(key) && ((others > 0 && others * 2 >= named) || !startsNear(uses.get(nodeIds[0] ?? "") ?? [], places));
    const lapsed = isForename(key) ? afterSilence(uses.get(nodeIds[0] ?? "") ?? [], places) : new Set();
    if (nodeIds.length > 0)
      for (const at of places) found.push({ from: at, to: at, nodeIds, doubted: doubted || lapsed.has(at) });
  }
  // A short form is no surer than the name that it shortens.
  const doubted = new Set([...uses].flatMap(([nodeId, own]) => (own.every((match) => match.doubted) ? nodeId : [])));
  return found
    .filter(({ nodeIds }) => nodeIds.length <= MOST_CANDIDATES)
    .map((match) => ({ ...match, doubted: match.doubted || doubted.has(match.nodeIds[0] ?? "") }));
}

function shortFormsOf(scan: Scan, index: NameIndex, uses: Map<string, NameMatch[]>): ShortForms {
  const short: ShortForms = { acronyms: new Map(), plurals: new Map(), parts: new Map() };
  for (const [nodeId, own] of uses) {
    const written = new Set(
      own.flatMap(({ from, to }) =>
        scan.tokens.slice(from, Math.max(to, from + 1)).flatMap(({ key, bases = [] }) => [key, ...bases]),
      ),
    );
    const { forms = [], sort, bearers = [] } = index.nodes.get(nodeId) ?? {};
    for (const acronym of own.flatMap((match) => definedAfter(scan, match, sort) ?? []))
      append(short.acronyms, acronym, nodeId);
    const forenames = bearers.some(lacksForename) ? own.flatMap((match) => adoptedForename(scan, match) ?? []) : [];
    for (const form of forms) {
      const first =
        form.person?.forenames[0] ?? (isForename(form.person?.family ?? "") ? form.person?.family : undefined);
      if (first && first.length > 1 && written.has(first)) forenames.push(first);
    }
    for (const forename of new Set(forenames)) {
      for (const familiar of [
        forename,
        ...familiarFormsOf(forename).filter((form) => !isOrdinaryWord(scan, form) && form.length > 2),
      ])
        append(short.parts, familiar, nodeId);
    }
    for (const form of forms) {
      if (form.person && form.main) append(short.plurals, `${form.person.family}s`, nodeId);
      const acronym = sort === "person" && !/^[A-Z]/.test(form.written) ? undefined : initialsOf(form);
      if (acronym) append(short.acronyms, acronym, nodeId);
      for (const part of partsOf(scan, form)) if (written.has(part)) append(short.parts, part, nodeId);
    }
  }
  return short;
}

/** Whether one of a forename's first uses is near the node's name. A book's "Tom" is not the Tom Moore of page 200. */
function startsNear(own: NameMatch[], places: number[]): boolean {
  return places.slice(0, MIN_REGULAR_USES).some((at) => own.some(({ from }) => Math.abs(at - from) <= FORENAME_REACH));
}

/** The uses of a forename after chapters with no word of the node, until it is named again. A child may have it by then. */
function afterSilence(own: NameMatch[], places: number[]): Set<number> {
  const named = new Set(own.flatMap(({ from, doubted }) => (doubted ? [] : from)));
  const lapsed = new Set<number>();
  let last: number | undefined;
  for (const at of [...named, ...places].sort((a, b) => a - b)) {
    if (named.has(at) || last === undefined || at - last <= LONG_SILENCE) last = at;
    else lapsed.add(at);
  }
  return lapsed;
}

/** The "Emma" of "Emma Verney", where that was found to be the node called Mrs. Verney. */
function adoptedForename(scan: Scan, { from, to }: NameMatch): string | undefined {
  return from < to && isForename(keyAt(scan, from)) ? keyAt(scan, from) : undefined;
}

/** "Игорь Петрович", with no surname after it. */
function isOwnPatronymic(scan: Scan, index: NameIndex, nodeId: string, at: number): boolean {
  if (
    !isPatronymic(keyAt(scan, at)) ||
    !joinsPrevious(scan, at) ||
    (joinsPrevious(scan, at + 1) && scan.tokens[at + 1]?.capital)
  )
    return false;
  return (
    index.nodes.get(nodeId)?.forms.some(({ person }) => keysAt(scan, at).includes(person?.forenames[1] ?? "")) ?? false
  );
}

/** "Sir Henry" is the Sir Henry Verney of the same document, and "Uncle John" may be any John. */
function takesTitle(scan: Scan, index: NameIndex, nodeId: string, own: NameMatch[], title: string): boolean {
  if (!isTitle(title)) return false;
  const { forms = [] } = index.nodes.get(nodeId) ?? {};
  const isHeld =
    forms.some(({ person }) => person?.titles.includes(title)) ||
    own.slice(0, USES_READ).some(({ from }) => keyAt(scan, from) === title);
  return isHeld || title === "uncle" || title === "aunt";
}

/** Whether a word, used `alone` times by itself and `others` times in other names, is what the node is called here. */
function goesBy(scan: Scan, own: NameMatch[], key: string, alone: number, others: number): boolean {
  const isKey = (at: number): boolean => keysAt(scan, at).some((form) => sameForename(form, key) && form.length > 1);
  const inFull = own.filter(({ from, to }) => from < to || isKey(from));
  const bySurname = own.length - inFull.length;
  if (alone <= MIN_REGULAR_USES * others && inFull.length <= others) return false;
  const comesFirst = inFull.some(({ from }) => isKey(isTitle(keyAt(scan, from)) ? from + 1 : from));
  // A middle word counts only if the last is never used alone, as with the first of two Spanish surnames.
  return comesFirst ? bySurname < MIN_REGULAR_USES || alone > bySurname : bySurname === 0 && alone > 1;
}

/** World Health Organization (WHO); Acme Trading Ltd ("Acme"); Acme, Inc., a Delaware corporation (the "Company"). */
function definedAfter(scan: Scan, { from, to }: NameMatch, sort?: string): string | undefined {
  const end = scan.tokens[to]?.end ?? 0;
  const term = DEFINED_TERM.exec(scan.text.slice(end, end + 140))?.[1];
  if (term) return term;
  // What stands in brackets after a person is a party or an employer.
  if (sort === "person") return undefined;
  const [open, word, close] = [gapBefore(scan, to + 1), spelling(scan, to + 1), gapBefore(scan, to + 2)];
  if (from === to || !/^[.»”"]?\s*\($/.test(open) || !close.startsWith(")") || word.length < 2) return undefined;
  // Most of an acronym's letters are the name's initials; a country or party in brackets is none.
  const initials = scan.tokens.slice(from, to + 1).map(({ key }) => key.charAt(0));
  const shared = [...word.toLowerCase()].filter((letter) => initials.includes(letter)).length;
  return /^\p{Lu}.*\p{Lu}/u.test(word) && shared >= Math.max(2, word.length / 2) ? word : undefined;
}

function initialsOf({ written }: NameForm): string | undefined {
  const initials = (written.replace(/^The /, "").match(/(?<![\p{L}.])\p{Lu}(?=\p{Ll})/gu) ?? []).join("");
  return initials.length >= 3 || /^(?:United|European) \S+$/.test(written) ? initials : undefined;
}

/** A person's forenames; the first word of "Carol II", "Ivan the Terrible", "Ban Ki-moon" or "Acme Holdings Ltd". */
function partsOf(scan: Scan, { person, keys, written }: NameForm): string[] {
  const [first = "", ...rest] = keys;
  if (person) return person.forenames.filter((key) => key.length > (key === first ? 1 : 2));
  if (/^\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}{1,5}-\p{Ll}{2,5}$/u.test(written)) return [first];
  const isRuler = rest.length <= 2 && /^(?:the|[ivx]+)$/.test(rest[0] ?? "");
  const isCompany = rest.every((key) => COMPANY_WORDS.has(key) || LEGAL_FORMS.has(key));
  return (isRuler || isCompany) && first.length > 2 && !isOrdinaryWord(scan, first) ? [first] : [];
}

function hasNameBeside(scan: Scan, at: number, isOwnTitle = false): boolean {
  const isName = (other: number): boolean => scan.tokens[other]?.capital === true && !isBystander(keyAt(scan, other));
  const isTitled = isTitle(keyAt(scan, at - 1));
  const isCourtesy = isOwnTitle || (COURTESY_TITLES.has(keyAt(scan, at - 1)) && !isForename(keyAt(scan, at)));
  // Ivan the Great is not Ivan the Terrible.
  if (
    keyAt(scan, at + 1) === "the" &&
    joinsPrevious(scan, at + 1) &&
    joinsPrevious(scan, at + 2) &&
    scan.tokens[at + 2]?.capital
  )
    return true;
  return (
    (joinsPrevious(scan, at + 1) && isName(at + 1)) ||
    (joinsPrevious(scan, at) && !isCourtesy && isName(at - 1) && (isTitled || !scan.lowerCase.has(keyAt(scan, at - 1))))
  );
}
