import { groupBy } from "../../text/group-by.ts";
import { lengthOf, runsOf, shareOf } from "../layout/word.ts";
import type { Glyph } from "./glyphs.ts";

const NO_LETTER = /[\p{Cc}\p{Co}\p{Cn}\ufffd]/u;
const FEWEST_GLYPHS = 12;

/** The fonts whose glyphs do not come out as the letters that they show. */
export function gibberishFonts(glyphs: Glyph[]): Set<number> {
  const fonts = [...groupBy(glyphs, ({ style }) => style.font)];
  return new Set(fonts.filter(([, own]) => own.length >= FEWEST_GLYPHS && isGibberish(own)).map(([font]) => font));
}

function isGibberish(glyphs: Glyph[]): boolean {
  const runs = runsOf(
    glyphs,
    (glyph, before) =>
      glyph.isAfterGap || before.text === " " || Math.abs(glyph.left - before.right) > glyph.style.size * 0.5,
  );
  // Bullets, dotted lines and the signs of a formula say nothing either way.
  const words = runs
    .map((run) => ({
      run,
      text: run
        .map(({ text }) => text)
        .join("")
        .trim(),
    }))
    .filter(({ text }) => new Set(text).size > 2);
  if (lengthOf(words) < Math.max(FEWEST_GLYPHS, glyphs.length / 4)) return false;
  const inWords = words.flatMap(({ run }) => run);
  if (shareOf(inWords, ({ text }) => NO_LETTER.test(text) && text.trim() !== "") > 0.1) return true;
  const odd = words.filter(({ text }) => !isPlausible(text));
  const isUnmapped = shareOf(inWords, (glyph) => glyph.isUnmapped) > 0.5;
  if (lengthOf(odd) > lengthOf(words) * (isUnmapped ? 0.25 : 0.55)) return true;
  const letters = words
    .map(({ text }) => text)
    .join("")
    .normalize("NFD")
    .replace(/[^a-z]/gi, "");
  const isWordy = letters.length > Math.max(isUnmapped ? 12 : 80, lengthOf(words) * 0.7);
  return isWordy && letters.replace(/[^aeiouy]/gi, "").length < letters.length * 0.22;
}

function isPlausible(word: string): boolean {
  if (/\p{Lo}|:\/\//u.test(word)) return true;
  const [caseChanges, accents] = [
    word.match(/\p{Ll}\p{Lu}/gu)?.length ?? 0,
    word.match(/[\u00c0-\u00ff]/g)?.length ?? 0,
  ];
  // Cyrillic or Greek through a Western code page is all accents.
  if (caseChanges > 1 || (accents > 2 && accents > word.length * 0.7)) return false;
  return (
    !/[^\p{L}\p{M}\d\-‐–—.,:;/'’&@_+=()%§]|[-.,:;/'&@_+=()%]{4}/u.test(
      word.replace(/^[^\p{L}\d]{1,3}|[^\p{L}\d]{1,3}$/gu, ""),
    ) && /[\p{L}\d]/u.test(word)
  );
}
