// Zero-width joiners stay: Persian, the Indic scripts and emoji need them.
const INVISIBLE =
  /(?![\t\n])[\p{Cc}\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\ufffc\ufffe\uffff]/gu;
const BEYOND_PLAIN = /[^\n -~¡-¬®-˿‐-‧]/;
const UNCLEAN_PROSE = /[^ -~¡-¬®-˿‐-‧]| {2}/;
/** Normalizing is quadratic in the number of stacked accents, and no script needs more than 30. */
const PILED_MARKS = /(\p{M}{30})\p{M}+/gu;
const LIGATURE = /[\ufb00-\ufb06]/g;

/** Well-formed NFC with nothing invisible in it. Line ends and indents are kept. */
export function cleanCode(text: string): string {
  if (!BEYOND_PLAIN.test(text)) return text;
  return text
    .toWellFormed()
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, "\n")
    .replace(INVISIBLE, "")
    .replace(/[\u00a0\u2000-\u200a\u202f\u205f]/g, " ")
    .replace(LIGATURE, (ligature) => ligature.normalize("NFKC"))
    .replace(PILED_MARKS, "$1")
    .normalize("NFC");
}

/** Like `cleanCode`, with single spaces and no empty line. */
export function cleanProse(text: string): string {
  if (!UNCLEAN_PROSE.test(text)) return text.trim();
  return cleanCode(text)
    .replace(/\s{2,}|\t/g, (space) => (space.includes("\n") ? "\n" : " "))
    .trim();
}

export function cleanLine(text: string): string {
  return cleanProse(text).replaceAll("\n", " ");
}
