import { splitWords } from "../words.ts";
import { isEverydayWord, isForename } from "./lexicon.ts";
import type { NameForm } from "./name-forms.ts";
import type { NameIndex, Trie } from "./name-index.ts";
import { gapBefore, joinsPrevious, keyAt, type NameMatch, readsAsOrdinaryWord, type Scan, spelling } from "./scan.ts";

export interface WrittenMatch extends NameMatch {
  personal: boolean;
}

// Punctuation that is optional inside a name. Any other mark must appear in the name as given.
const OPTIONAL_MARKS = /[\s_*.'’"“”‘\-‐‑–・·]/g;
const KATAKANA = /[ァ-ヺー]/;

/** The longest name or alias that starts at each word, in one pass. */
export function findWrittenNames(scan: Scan, index: NameIndex): WrittenMatch[] {
  const matches: WrittenMatch[] = [];
  const seen = new Set<string>();
  for (let from = 0; from < scan.tokens.length; from++) {
    let longest: WrittenMatch | undefined;
    let branch: Trie | undefined = index.trie.next?.get(keyAt(scan, from));
    for (let to = from; branch; branch = branch.next?.get(keyAt(scan, ++to))) {
      const fitting = branch.ends?.filter(
        ({ nodeId, form }) =>
          caseFits(scan, from, form) && marksFit(scan, from, form) && standsAlone(scan, from, form, seen.has(nodeId)),
      );
      if (!fitting?.length) continue;
      const nodeIds = [...new Set(fitting.map(({ nodeId }) => nodeId))];
      longest = { from, to, nodeIds, personal: fitting.every(({ form }) => form.person) };
    }
    if (!longest) continue;
    matches.push(longest);
    for (const nodeId of longest.nodeIds) seen.add(nodeId);
  }
  return matches;
}

function caseFits(scan: Scan, from: number, { written, keys, person }: NameForm): boolean {
  if (!/^\P{L}*\p{Lu}|\s\p{Lu}/u.test(written)) return true;
  const isAcronym = /^[\p{Lu}\d]+$/u.test(written) && (written.length <= 3 || isEverydayWord(keys[0] ?? ""));
  if (isAcronym) return !/\p{Ll}/u.test(spelling(scan, from));
  if (person?.forenames.some(isForename) && !keys.every(isEverydayWord)) return true;
  // "The Times" may be "the Times", but not "The times".
  const skip = keys[0] === "the" && keys.length > 1 ? 1 : 0;
  const tokens = scan.tokens.slice(from + skip, from + keys.length);
  return tokens.some(({ capital }) => capital) || tokens.every(({ key }) => /^\d/.test(key));
}

function marksFit(scan: Scan, from: number, { written, keys }: NameForm): boolean {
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

function standsAlone(scan: Scan, from: number, { keys, written }: NameForm, seen: boolean): boolean {
  const continuesKatakana = (at: number): boolean =>
    KATAKANA.test(keyAt(scan, at - 1)) && KATAKANA.test(keyAt(scan, at)) && gapBefore(scan, at) === "";
  if (continuesKatakana(from) || continuesKatakana(from + keys.length)) return false;
  if (keys.length > 1 || !/^\p{Lu}.*\p{Ll}/u.test(written)) return true;
  // Jack London is not the city.
  if (joinsPrevious(scan, from) && scan.tokens[from - 1]?.capital && isForename(keyAt(scan, from - 1))) return false;
  return !readsAsOrdinaryWord(scan, from, seen);
}
