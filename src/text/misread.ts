// With fewer non-ASCII letters than this, East Asian code pages are confused with each other and with the rest.
const ENOUGH_TO_GUESS = 40;
const FEW_BEYOND_ASCII = new RegExp(`^[\\0-\\x7f]*(?:[^\\0-\\x7f][\\0-\\x7f]*){0,${ENOUGH_TO_GUESS}}$`);
const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Katakana}\p{sc=Hiragana}]/u;
const ODD =
  /[^\0-\x7f\p{L}\p{Pd}\p{Pi}\p{Pf}\p{Sc}\s„‚…°©®™·•№]|[ªºÀ-ž]{4}|[a-z]\p{sc=Cyrillic}|\p{sc=Cyrillic}[a-z]/iu;

/** Whether text with a guessed code page has too few non-ASCII letters to trust the guess, and looks wrong. */
export function mayBeMisread(text: string): boolean {
  return FEW_BEYOND_ASCII.test(text) && (EAST_ASIAN.test(text) || ODD.test(text));
}
