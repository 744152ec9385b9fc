import type { Sentence } from "../segment.ts";
import { LEADING_ABBREVIATIONS, words } from "../word-lists.ts";
import { splitWords, type Word } from "../words.ts";
import { languagesOf, type TextLanguages } from "./languages.ts";
import { isEverydayWord, isRole } from "./lexicon.ts";

export interface Token extends Word {
  sentence: number;
  /** Begins with a capital, or might if the text had any. */
  capital: boolean;
  /** The words of known names that it may be an inflected form or another spelling of. */
  bases?: string[];
}

/** A tokenized text, with what its capitalization and usage show about its words. */
export interface Scan {
  text: string;
  sentences: Sentence[];
  tokens: Token[];
  /** The words that the text also writes in lower case. */
  lowerCase: Set<string>;
  /** How often each word stands with a capital. */
  counts: Map<string, number>;
  /** The words that the text uses as places: "at Pisa, ". */
  places: Set<string>;
  /** For each sentence, whether a capital indicates a name. False in headlines and in German. */
  capitalsMarkNames: boolean[];
  languages: TextLanguages;
}

/** The tokens `from` to `to`, both included, and whom they may name. */
export interface NameMatch {
  from: number;
  to: number;
  nodeIds: string[];
  /** Even a single node may be somebody else. */
  doubted?: boolean;
  /** For somebody who is not a node: the nodes that the name could otherwise mean. */
  namesakeOf?: string[];
  /** For what may be a firm: the legal forms that stand with the name. */
  legalForms?: string[];
}

const VERB_OBJECT = words("the a an for down up out it them him me us your my our this these those all every some you");
const AFTER_SUBJECT =
  /^(?:\w{2,}ed|s|and|who|was|is|had|has|did|would|could|said|says|wrote|met|came|went|took|made|gave|left|saw|told|knew|won|sold|paid|bought|will|sues|buys|sells|hires|names|owns|pays|wins|makes|joins|meets)$/;

export function scanText(text: string, sentences: Sentence[]): Scan {
  const uncased = !/\p{Lu}/u.test(text);
  const lowerCase = new Set<string>();
  const counts = new Map<string, number>();
  const lowerWords = sentences.map(() => 0);
  const capitalWords = sentences.map(() => 0);
  let sentence = 0;
  const tokens = splitWords(text).map(({ start, end, key }): Token => {
    while ((sentences[sentence + 1]?.start ?? Number.POSITIVE_INFINITY) <= start) sentence++;
    const first = text.charAt(start);
    const capital = uncased ? !isEverydayWord(key) : first !== first.toLowerCase();
    if (capital) counts.set(key, (counts.get(key) ?? 0) + 1);
    else lowerCase.add(key);
    if (key.length > 2 && key !== "the" && key !== "and" && key !== "for") {
      const tally = capital ? capitalWords : lowerWords;
      tally[sentence] = (tally[sentence] ?? 0) + 1;
    }
    return { start, end, key, sentence, capital, bases: undefined };
  });
  const languages = languagesOf(text, tokens);
  const usesCapitals = !uncased && !languages.isGerman;
  const capitalsMarkNames = lowerWords.map((count, at) => usesCapitals && (count > 0 || (capitalWords[at] ?? 0) < 3));
  const places = tokens.filter(
    (token, at) => token.capital && !tokens[at + 1]?.capital && /^(?:in|at)$/.test(tokens[at - 1]?.key ?? ""),
  );
  return {
    text,
    sentences,
    tokens,
    lowerCase,
    counts,
    places: new Set(places.map(({ key }) => key)),
    capitalsMarkNames,
    languages,
  };
}

export function keyAt(scan: Scan, at: number): string {
  return scan.tokens[at]?.key ?? "";
}

export function spelling(scan: Scan, at: number): string {
  const token = scan.tokens[at];
  return token ? scan.text.slice(token.start, token.end) : "";
}

export function isInCapitals(scan: Scan, at: number): boolean {
  return /^(?:Ma?c)?\p{Lu}{2,}$/u.test(spelling(scan, at));
}

export function gapBefore(scan: Scan, at: number): string {
  return scan.text.slice(scan.tokens[at - 1]?.end ?? 0, scan.tokens[at]?.start);
}

export function opensSentence(scan: Scan, at: number): boolean {
  return scan.tokens[at - 1]?.sentence !== scan.tokens[at]?.sentence || /[:“‘«„]|\s["']/.test(gapBefore(scan, at));
}

/** Whether this word and the one before could be parts of one name. */
export function joinsPrevious(scan: Scan, at: number): boolean {
  const previous = scan.tokens[at - 1];
  if (!previous || previous.sentence !== scan.tokens[at]?.sentence) return false;
  const gap = gapBefore(scan, at);
  if (/^(?:[^\S\t]+|[-‐'’])$/.test(gap)) return true;
  return /^\.[\s-]*$/.test(gap) && (previous.key.length === 1 || LEADING_ABBREVIATIONS.has(previous.key));
}

export function isCommonVerb(key: string): boolean {
  return AFTER_SUBJECT.test(key);
}

export function isOrdinaryWord(scan: Scan, key: string): boolean {
  return isEverydayWord(key) || scan.lowerCase.has(key);
}

/** "Hunt the fox" against "Hunt wrote": an ordinary word that opens a sentence is judged by what follows it. */
export function readsAsOrdinaryWord(scan: Scan, at: number, isNameElsewhere: boolean): boolean {
  if (!opensSentence(scan, at) || !isOrdinaryWord(scan, keyAt(scan, at))) return false;
  const next = keyAt(scan, at + 1);
  if (next === "s" || (isRole(next) && scan.tokens[at + 1]?.capital) || !joinsPrevious(scan, at + 1)) return false;
  if (VERB_OBJECT.has(next) || /^\d/.test(next)) return true;
  return !isNameElsewhere && !AFTER_SUBJECT.test(next);
}
