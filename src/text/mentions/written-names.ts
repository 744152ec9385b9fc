import { abjadSpellings, isAbjad } from "../names/abjads.ts";
import { waysToWrite } from "../names/organization-words.ts";
import { isMailAddress } from "../names/written.ts";
import { splitWords } from "../words.ts";
import { isEverydayWord, isForename } from "./lexicon.ts";
import type { NameForm } from "./name-forms.ts";
import type { NameIndex, Trie } from "./name-index.ts";
import { gapBefore, joinsPrevious, keyAt, type NameMatch, readsAsOrdinaryWord, type Scan, spelling } from "./scan.ts";
import { isGuessed, keysAt } from "./word-forms.ts";

export interface WrittenMatch extends NameMatch {
  personal: boolean;
}

// Punctuation that is optional inside a name. Any other mark must appear in the name as given.
const OPTIONAL_MARKS = /[\s_*.'’"“”‘«»„\-‐‑–・·]/g;
const KATAKANA = /[ァ-ヺー]/;

/** The longest name or alias that starts at each word, in one pass. */
export function findWrittenNames(scan: Scan, index: NameIndex): WrittenMatch[] {
  const matches: WrittenMatch[] = [];
  const seen = new Set<string>();
  for (let from = 0; from < scan.tokens.length; from++) {
    let longest: WrittenMatch | undefined;
    for (
      let to = from, branches = follow(scan, [index.trie], from);
      branches.length > 0;
      branches = follow(scan, branches, ++to)
    ) {
      const fitting = branches
        .flatMap(({ ends }) => ends ?? [])
        .filter(
          ({ nodeId, form }) =>
            wordsFit(scan, from, form) &&
            caseFits(scan, from, form) &&
            marksFit(scan, from, form) &&
            standsAlone(scan, from, form, seen.has(nodeId)),
        );
      if (fitting.length === 0) continue;
      const exact = fitting.filter(({ form }) => isExact(scan, from, form));
      const nodeIds = [...new Set((exact.length > 0 ? exact : fitting).map(({ nodeId }) => nodeId))];
      longest = { from, to, nodeIds, personal: fitting.every(({ form }) => form.person) };
    }
    if (!longest) continue;
    matches.push(longest);
    for (const nodeId of longest.nodeIds) seen.add(nodeId);
  }
  return matches;
}

/** Where the word at `at` leads from these branches: as written, uninflected, or cut short as in "Intl". */
function follow(scan: Scan, branches: Trie[], at: number): Trie[] {
  const token = scan.tokens[at];
  if (!token) return [];
  const others = waysToWrite(token.key);
  const keys = token.bases || others.length > 0 ? new Set([...keysAt(scan, at), ...others]) : [token.key];
  const reached: Trie[] = [];
  for (const { next } of branches) {
    for (const key of keys) {
      const branch = next?.get(key);
      if (branch) reached.push(branch);
    }
  }
  return reached;
}

function isExact(scan: Scan, from: number, { keys }: NameForm): boolean {
  return keys.every((key, at) => key === keyAt(scan, from + at));
}

/** Whether the words that differ from the name's own may do so. */
function wordsFit(scan: Scan, from: number, form: NameForm): boolean {
  const { keys, person } = form;
  if (isExact(scan, from, form)) return true;
  const isInflected = (key: string, at: number): boolean => keysAt(scan, from + at).includes(key);
  if (isAbjad(keys[0] ?? "")) {
    // Only the first word takes a prefix, and one short word with a prefix is as likely another word.
    const mayBePrefixed = (at: number): boolean => at === 0 && keys.join("").length > 4;
    return keys.every((key, at) =>
      mayBePrefixed(at) ? isInflected(key, at) : abjadSpellings(keyAt(scan, from + at)).includes(key),
    );
  }
  // People's names are read from the surname, where their endings can be checked against each other.
  if (person) return false;
  if (keys.length === 1) return keys.every(isInflected) && !isGuessed(scan, from);
  return keys.every(
    (key, at) => isInflected(key, at) || (key.length > 1 && keyAt(scan, from + at).length > 1) || at > 0,
  );
}

function caseFits(scan: Scan, from: number, { written, keys, person }: NameForm): boolean {
  if (!/^\P{L}*\p{Lu}|\s\p{Lu}/u.test(written)) return true;
  const isAcronym = /^[\p{Lu}\d]+$/u.test(written) && (written.length <= 3 || isEverydayWord(keys[0] ?? ""));
  if (isAcronym) return !/\p{Ll}/u.test(spelling(scan, from).slice(0, written.length));
  if (person?.forenames.some(isForename) && !keys.every(isEverydayWord)) return true;
  // "The Times" may be "the Times", but not "The times".
  const skip = keys[0] === "the" && keys.length > 1 ? 1 : 0;
  const tokens = scan.tokens.slice(from + skip, from + keys.length);
  return tokens.some(({ capital }) => capital) || tokens.every(({ key }) => /^\d/.test(key));
}

function marksFit(scan: Scan, from: number, { written, keys }: NameForm): boolean {
  if (isMailAddress(written)) return isWholeAddress(scan, from, written);
  const words = splitWords(written);
  for (let at = 1; at < keys.length; at++) {
    const given = written.slice(words[at - 1]?.end, words[at]?.start);
    const gap = gapBefore(scan, from + at);
    const crossesSentences = scan.tokens[from + at - 1]?.sentence !== scan.tokens[from + at]?.sentence;
    if (crossesSentences && (!/[.!?。]/.test(given) || /\n\s*\n/.test(gap))) return false;
    if (gap.includes("--") || [...gap.replace(OPTIONAL_MARKS, "")].some((mark) => !given.includes(mark))) return false;
  }
  const sign = /(?<=\S)[+#]{1,2}$/.exec(written)?.[0] ?? "";
  return scan.text.startsWith(sign, scan.tokens[from + keys.length - 1]?.end);
}

/** ada@norvex.com is neither j.ada@norvex.com nor ada@norvex.com.au. */
function isWholeAddress({ text, tokens }: Scan, from: number, address: string): boolean {
  const start = tokens[from]?.start ?? 0;
  const end = start + address.length;
  if (text.slice(start, end).toLowerCase() !== address.toLowerCase()) return false;
  return !/\w[._+-]$/.test(text.slice(Math.max(0, start - 2), start)) && !/^[.-]\w/.test(text.slice(end, end + 2));
}

function standsAlone(scan: Scan, from: number, { keys, written }: NameForm, seen: boolean): boolean {
  const continuesKatakana = (at: number): boolean =>
    KATAKANA.test(keyAt(scan, at - 1)) && KATAKANA.test(keyAt(scan, at)) && gapBefore(scan, at) === "";
  if (continuesKatakana(from) || continuesKatakana(from + keys.length)) return false;
  // N.A.B.C. is not A.B.C.
  if (keys[0]?.length === 1 && keyAt(scan, from - 1).length === 1 && gapBefore(scan, from) === ".") return false;
  if (keys.length > 1 || !/^\p{Lu}.*\p{Ll}/u.test(written)) return true;
  // Jack London is not the city.
  if (joinsPrevious(scan, from) && scan.tokens[from - 1]?.capital && isForename(keyAt(scan, from - 1))) return false;
  return !readsAsOrdinaryWord(scan, from, seen);
}
