import { abjadSpellings, isAbjad, withoutPrefixes } from "../names/abjads.ts";
import { basesOf, type Language } from "../names/inflection.ts";
import { isForename } from "./lexicon.ts";
import type { NameIndex } from "./name-index.ts";
import type { Scan, Token } from "./scan.ts";

export function isCyrillic(key: string): boolean {
  return key >= "\u0400" && key < "\u0530";
}

function languagesFor(scan: Scan, key: string): Language[] {
  if (isCyrillic(key)) return ["cyrillic"];
  return key >= "\u0370" && key < "\u0400" ? ["greek"] : scan.languages.inflecting;
}

/** Whether a word's other forms rest on a guess at the language. */
export function isGuessed(scan: Scan, at: number): boolean {
  return scan.languages.isGuess && (scan.tokens[at]?.key ?? "") < "\u0370";
}

/** Notes on each word the words of known names that it may be a form of, and joins "Xiao-lin" if Xiaolin is one. */
export function readWordForms(scan: Scan, { words }: NameIndex): void {
  const known = new Map<string, string[] | undefined>();
  const find = (key: string): string[] | undefined => {
    const possible = isAbjad(key)
      ? [key, ...withoutPrefixes(key)].flatMap(abjadSpellings)
      : languagesFor(scan, key).flatMap((language) => basesOf(key, language));
    const bases = possible.filter((base) => base !== key && (words.has(base) || isForename(base)));
    return bases.length > 0 ? [...new Set(bases)] : undefined;
  };
  const tokens: Token[] = [];
  for (const token of scan.tokens) {
    const last = tokens.at(-1);
    const isSecondHalf =
      last?.capital && !token.capital && token.start === last.end + 1 && /[-‐]/.test(scan.text.charAt(last.end));
    if (isSecondHalf && words.has(last.key + token.key)) {
      tokens[tokens.length - 1] = { ...last, key: last.key + token.key, end: token.end, bases: undefined };
      continue;
    }
    tokens.push(token);
    if (token.key < "\u0370" && scan.languages.inflecting.length === 0) continue;
    if (!known.has(token.key)) known.set(token.key, find(token.key));
    token.bases = known.get(token.key);
  }
  scan.tokens = tokens;
}

/** A word's key, then those that it may be a form of. */
export function keysAt(scan: Scan, at: number): string[] {
  const token = scan.tokens[at];
  return token ? [token.key, ...(token.bases ?? [])] : [];
}
