import type { Language } from "../names/inflection.ts";
import { words } from "../word-lists.ts";

/** Frequent words that few other languages have. `uninflected` is for those whose names take no endings. */
const FREQUENT_WORDS = {
  english: "the and of that with was his her which this from had has were they who",
  uninflected: "el los las del que por con una para les des est une dans pour qui il che della gli nao uma com foi",
  german: `und der die das nicht ist mit sich ein eine einen einer wurde wird sind hatte sagte dass auch auf aus bei
    nach fur zum zur beim vom im`,
  nordic: "och og att det som inte ikke har av pa til till fran ett hon hun han het een niet voor zijn werd",
  polish: "sie nie jest oraz przez dla jego ktory ktora byl zostal tym",
  czech: "jsou byl byla jako ktery ktera podle nebo jeho take ze",
  finnish: "ja oli etta han mutta myos ovat kanssa mukaan kun joka sanoi",
  hungarian: "az hogy nem egy volt meg szerint pedig",
};
const OWN_LETTERS: [Language, RegExp][] = [
  ["polish", /[łąężśńź]/],
  ["czech", /[řěůľ]/],
  ["hungarian", /[őű]/],
  ["finnish", /ää|yö|öö|äi/],
];
const LATIN: Language[] = ["polish", "czech", "finnish", "hungarian", "german"];
/** A language is in a text if one word in this many shows it. */
const WORDS_PER_SIGN = 25;
const WORDS_PER_GERMAN_WORD = 16;

const SIGNS = new Map<string, string[]>();
for (const [language, list] of Object.entries(FREQUENT_WORDS)) {
  for (const word of words(list)) SIGNS.set(word, [...(SIGNS.get(word) ?? []), language]);
}

export interface TextLanguages {
  /** The languages in Latin letters whose endings a name may have. */
  inflecting: Language[];
  /** Nothing shows the language, as in one short sentence, so those are all that there are. */
  isGuess: boolean;
  isGerman: boolean;
  isEnglish: boolean;
}

export function languagesOf(
  text: string,
  tokens: { start: number; end: number; key: string; capital: boolean }[],
): TextLanguages {
  const counts = new Map<string, number>();
  const count = (language: string): unknown => counts.set(language, (counts.get(language) ?? 0) + 1);
  for (const { start, end, key, capital } of tokens) {
    for (const language of SIGNS.get(key) ?? []) count(language);
    // Names keep their letters in any language, so only other words count.
    if (capital || text.startsWith(key, start)) continue;
    for (const [language, letters] of OWN_LETTERS) if (letters.test(text.slice(start, end))) count(language);
  }
  const most = Math.max(0, ...counts.values());
  const has = (language: string): boolean =>
    (counts.get(language) ?? 0) >= Math.max(1, tokens.length / WORDS_PER_SIGN, most / 3);
  const isGuess = !Object.keys(FREQUENT_WORDS).some(has);
  return {
    inflecting: isGuess ? LATIN : [...LATIN, "nordic" as const].filter(has),
    isGuess,
    isGerman: has("german") && (counts.get("german") ?? 0) >= tokens.length / WORDS_PER_GERMAN_WORD,
    isEnglish: has("english"),
  };
}
