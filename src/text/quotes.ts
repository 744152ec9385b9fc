import type { Span } from "./span.ts";

const DASH = String.raw`\-\u2010-\u2015\u2212`;
const PIECE = new RegExp(String.raw`([\s_*\xad\u200b]+)|([${DASH}]+)|(['"‘’‚‛“”„‟«»ʼ])|.\p{M}{0,30}`, "gsu");
const LETTER = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}\p{N}]/u;

/** Where the quote stands in the text. Spacing and typography may differ; the words may not. */
export function locateQuote(text: string, quote: string): Span | undefined {
  if (!/[^\s_*\xad\u200b]/u.test(quote)) return undefined;
  const exact = wholeWordsAt(text, quote.trim());
  if (exact >= 0) return { start: exact, end: exact + quote.trim().length };
  const wanted = plainForm(quote).plain;
  const { plain, starts, ends } = plainForm(text);
  const at = wholeWordsAt(plain, wanted);
  return at < 0 ? undefined : { start: starts[at] ?? 0, end: ends[at + wanted.length - 1] ?? 0 };
}

/** "he agreed" is not to be found in "she agreed", nor half an emoji in a whole one. */
function wholeWordsAt(text: string, part: string): number {
  const insideWord = (at: number): boolean =>
    (text.codePointAt(at - 1) ?? 0) > 0xffff || (LETTER.test(text.charAt(at - 1)) && LETTER.test(text.charAt(at)));
  let at = text.indexOf(part);
  while (at >= 0 && (insideWord(at) || insideWord(at + part.length))) at = text.indexOf(part, at + 1);
  return at;
}

/** The text with one kind of dash and quotation mark, and a space only between words; and where each unit came from. */
function plainForm(text: string): { plain: string; starts: number[]; ends: number[] } {
  const units: string[] = [];
  const starts: number[] = [];
  const ends: number[] = [];
  let spaced = false;
  for (const { 0: piece, 1: space, 2: dash, 3: quotationMark, index } of text.matchAll(PIECE)) {
    if (space) {
      spaced ||= /\s/.test(space);
      continue;
    }
    let plain = dash
      ? "-"
      : quotationMark
        ? "'"
        : piece.replace(/[…ﬀ-ﬆ]/, (sign) => sign.normalize("NFKC")).normalize();
    if (spaced && LETTER.test(units.at(-1) ?? "") && LETTER.test(plain)) plain = ` ${plain}`;
    spaced = false;
    for (const unit of plain.split("")) {
      units.push(unit);
      starts.push(index);
      ends.push(index + piece.length);
    }
  }
  return { plain: units.join(""), starts, ends };
}
