import { words } from "../word-lists.ts";
import type { Token } from "./tokens.ts";
import { COMMON } from "./vocabulary.ts";

/** A paragraph leans to the language of the whole text, as if it had this many words of it. */
const BORROWED_WORDS = 2;
const ENGLISH_SHARE = 0.55;
/** Common words of other languages that the vocabulary has as well. They are not counted. */
const AMBIGUOUS = words(`
  der die das den dem des und ist hat war von mit que los las del por con para una son les est par pour van het een met
  att och det som med`);

/** For each token, 1 if it is in an English paragraph. The model knows no other language, and would find junk there. */
export function inEnglish(tokens: Token[]): Uint8Array {
  const paragraphs = [{ from: 0, words: 0, known: 0 }];
  const whole = { words: 0, known: 0 };
  tokens.forEach(({ type }, at) => {
    const paragraph = paragraphs.at(-1) as (typeof paragraphs)[number];
    if (type.lower === "\n") paragraphs.push({ from: at, words: 0, known: 0 });
    if (!type.isWord || AMBIGUOUS.has(type.lower)) return;
    const known = type.commonness === 0 ? 0 : type.commonness >= COMMON ? 1 : 0.6;
    paragraph.words++;
    paragraph.known += known;
    whole.words++;
    whole.known += known;
  });
  const overall = whole.words === 0 ? 1 : whole.known / whole.words;
  const english = new Uint8Array(tokens.length);
  paragraphs.forEach((paragraph, at) => {
    const share = (paragraph.known + BORROWED_WORDS * overall) / (paragraph.words + BORROWED_WORDS);
    if (share >= ENGLISH_SHARE) english.fill(1, paragraph.from, paragraphs[at + 1]?.from);
  });
  return english;
}
