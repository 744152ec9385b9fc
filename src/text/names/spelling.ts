import { createRequire } from "node:module";
import { memoize } from "../memoize.ts";
import { editDistance } from "../nearest.ts";
import { areRomanizedAlike } from "./romanizations.ts";

const LOOKALIKE_DIGITS: Record<string, string> = { 0: "o", 1: "i", 3: "e", 4: "a", 5: "s" };

/** What romanisations of one sound disagree on, most specific first. */
const SOUNDS: [RegExp, string][] = [
  [/^(?:x|hs)(?=i)/g, "S"],
  [/x/g, "ks"],
  [/(?<=[aeiou]n)e$/g, ""],
  [/schtsch|sc?hc?h|t?sch|tch|[sc]h|[sc]z/g, "S"],
  [/d?zh|dj/g, "j"],
  [/ph/g, "f"],
  [/([kgtd])h/g, "$1"],
  [/ck|q|c(?![eiy])/g, "k"],
  [/t[sz]|[cz]/g, "s"],
  [/ff$|w/g, "v"],
  [/ou|oo|ue|eu/g, "u"],
  [/oe|eo/g, "o"],
  [/ae/g, "a"],
  [/ee|[yj]/g, "i"],
  [/^i(?=e)|(?<=[aeiou])h$/g, ""],
  [/(.)\1+/g, "$1"],
];

let toAscii: ((text: string) => string) | undefined;

/** Lower-case ASCII. The tables for other scripts are large, so they load when a name first needs them. */
export function romanized(name: string): string {
  if (/^[ -_a-~]*$/.test(name)) return name.toLowerCase();
  const plain = name
    .replace(/[Əə]/g, "a")
    .replace(/[‘’ʼ`´]/g, "'")
    .replace(/[“”«»„]/g, '"');
  const bare = plain.normalize("NFKD").replace(/(?<=\p{Script=Latin})\p{M}+/gu, "");
  if (/^[\s -~]*$/.test(bare)) return bare.toLowerCase();
  toAscii ??= (createRequire(import.meta.url)("any-ascii") as { default: (text: string) => string }).default;
  return toAscii(bare.normalize("NFC").replace(/[·・]/g, " ")).toLowerCase().replaceAll("`", "'");
}

/** Whether a name is in a script whose romanisation shows only roughly how it sounds. */
export function isRoughlyRomanized(name: string): boolean {
  return /(?![\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Common}])\p{L}/u.test(name);
}

/** Equal for most romanisations of a word: Zelenskyy, Selenskyj and Zelensky. */
const soundOf = memoize((word: string): string => {
  const lettered = word.replace(/(?<=[a-z])[01345](?=[a-z])/g, (digit) => LOOKALIKE_DIGITS[digit] ?? digit);
  return SOUNDS.reduce((text, [pattern, plain]) => text.replace(pattern, plain), lettered);
});

/** A word's consonants without voicing, which its different spellings share. */
export const frameOf = memoize((word: string): string => {
  return /\d/.test(word) ? word : unvoiced(consonantsOf(word));
});

function consonantsOf(word: string): string {
  return soundOf(word)
    .replace(/(?!^)[aeiou]/g, "")
    .replace(/^[aeiou]/, "a");
}

/** Romanisations of Arabic, Chinese and Korean disagree on whether these consonants are voiced. */
const unvoiced = memoize((sound: string): string => {
  return sound.replace(/b/g, "p").replace(/d/g, "t").replace(/g/g, "k");
});

/** Consonants that many scripts do not tell apart, as one each. */
function roughSoundOf(word: string): string {
  return unvoiced(soundOf(word))
    .replace(/[aeiouh]/g, "")
    .replace(/[fv]/g, "p")
    .replace(/r/g, "l")
    .replace(/S/g, "s")
    .replace(/(.)\1+/g, "$1");
}

/** Arabic and Hebrew write some vowels as "w" or "v". Arabic joins its article to the word, and "dh" is often said "z". */
function roughSoundsOf(word: string): string[] {
  const variants = [word, word.replace(/(?!^)[wv]/g, "u"), word.replace(/w/g, "u")].flatMap((variant) => [
    variant,
    variant.replace(/dh/g, "z"),
  ]);
  return [...new Set(variants.flatMap((variant) => [variant, variant.replace(/^l(?![aeiou])/, "")]))].map(roughSoundOf);
}

function soundRoughlyAlike(a: string, b: string): boolean {
  const areLong = Math.min(a.length, b.length) > 3;
  return roughSoundsOf(a).some((x) =>
    roughSoundsOf(b).some((y) => (x === y ? x !== "" : areLong && x.length + y.length > 6 && isOneSlipApart(x, y))),
  );
}

/** One letter added, lost or changed, or two neighbours swapped. */
export function isOneSlipApart(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const [restA, restB] = [a.slice(at + 1), b.slice(at + 1)];
  if (restA === restB || restA === b.slice(at) || restB === a.slice(at)) return true;
  return a[at] === b[at + 1] && b[at] === a[at + 1] && restA.slice(1) === restB.slice(1);
}

function asScanned(word: string): string {
  return word.replace(/\d/g, (digit) => LOOKALIKE_DIGITS[digit] ?? digit).replaceAll("l", "i");
}

/** Whether two unequal words may be one word, romanised, typed or scanned otherwise. */
export function areSpeltAlike(a: string, b: string, roughly = false): boolean {
  const shorter = Math.min(a.length, b.length);
  if (shorter < 2) return false;
  if (/\d/.test(a + b) && shorter > 3 && asScanned(a) === asScanned(b) && !/\d\d/.test(`${a} ${b}`)) return true;
  if (/^\d|\d$/.test(a) || /^\d|\d$/.test(b)) return false;
  if (areRomanizedAlike(a, b)) return true;
  if (roughly && soundRoughlyAlike(a, b)) return true;
  const [soundA, soundB] = [soundOf(a), soundOf(b)];
  if (soundA === soundB || a.replaceAll("rn", "m") === b.replaceAll("rn", "m")) return true;
  const [plainA, plainB] = [unvoiced(soundA), unvoiced(soundB)];
  if (plainA === plainB && a.length + b.length > 6) return true;
  const haveOneFrame = frameOf(a) === frameOf(b);
  if (shorter < 4) return a.length + b.length === 7 && a.slice(0, 2) === b.slice(0, 2) && a.at(-1) === b.at(-1);
  // Ming and Ning are two names.
  if (isOneSlipApart(a, b)) return shorter > 4 || a[0] === b[0] || haveOneFrame;
  if (shorter < 5) return false;
  if (isOneSlipApart(plainA, plainB)) return shorter > 5 || plainA[0] === plainB[0];
  const opensAlike = a.slice(0, 2) === b.slice(0, 2);
  const allowsTwo = (haveOneFrame && consonantsOf(a).length > 2) || (shorter >= 9 && opensAlike);
  return allowsTwo && editDistance(plainA, plainB) <= 2;
}

/** Joins neighbouring words that the other name writes as one: "de la Cruz" beside "Delacruz". */
export function joinedLike(words: string[], other: string[], areOne = (a: string, b: string) => a === b): string[] {
  const unmatched = other.filter((word) => !words.some((own) => areOne(own, word)));
  const joined: string[] = [];
  for (let at = 0; at < words.length; ) {
    const fits = (count: number): boolean => {
      const run = words.slice(at, at + count);
      return run.length === count && unmatched.some((word) => areOne(run.join(""), word));
    };
    const count = (unmatched.length > 0 && [6, 5, 4, 3, 2].find(fits)) || 1;
    joined.push(words.slice(at, at + count).join(""));
    at += count;
  }
  return joined;
}
