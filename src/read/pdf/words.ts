import { boxAround, type Turns } from "../../ocr/raster.ts";
import { RIGHT_TO_LEFT } from "../layout/direction.ts";
import { centreOf, overlapAcross, runsOf, type Word, widthOf } from "../layout/word.ts";
import { cornersOf } from "../layout/word-boxes.ts";
import type { Glyph } from "./glyphs.ts";

/** Accents that TeX and others draw as glyphs of their own, and the marks that they stand for. */
const ACCENTS = new Map(
  [..."`´ˆ^˜~¯˘˙¨˚˝ˇ¸˛"].map((accent, at) => [
    accent,
    "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328".charAt(at),
  ]),
);
const LIGATURES = ["ff", "fi", "fl", "ffi", "ffl"];
const isSpace = ({ text }: Glyph): boolean => /^[^\S\v\f]$/.test(text);

/** Joins glyphs that run one way into words. */
export function wordsOf(glyphs: Glyph[], page: { width: number; height: number; turns: Turns }): Word[] {
  const lines = runsOf(
    withAccents(withoutOverprint(glyphs)),
    (glyph, before) => Math.abs(glyph.baseline - before.baseline) > Math.min(glyph.style.size, before.style.size) * 0.2,
  );
  const words: Word[] = [];
  for (const line of lines) {
    const isMixed = line.some(({ text }) => RIGHT_TO_LEFT.test(text));
    for (const run of runsOf(withoutBlanks(isMixed ? fromTheLeft(line) : line), startsWord)) {
      const first = run[0] as Glyph;
      const before = words.at(-1);
      if (isSpace(first)) {
        if (before && Math.abs(first.left - before.right) < before.size * 0.3) before.endsInSpace = true;
        continue;
      }
      const box = boxAround(run);
      const { size, isBold, place } = first.style;
      const text = isMixed ? inLogicalOrder(run) : withLigatures(run.map((glyph) => glyph.text).join(""));
      words.push({ ...box, text, baseline: first.baseline, size, corners: cornersOf(box, page), isBold, place });
    }
  }
  return words;
}

/** TeX's fonts keep their ligatures at control codes. Any other letter that a font does not name is shown as unknown. */
function withLigatures(word: string): string {
  if (!/\p{L}/u.test(word)) return word;
  return word.replace(/\p{Cc}/gu, (code) => (code >= "\v" && LIGATURES[(code.charCodeAt(0) & 15) - 11]) || "\ufffd");
}

function startsWord(glyph: Glyph, before: Glyph, word: Glyph[]): boolean {
  if (isSpace(glyph) || isSpace(before)) return true;
  const { size, place } = glyph.style;
  const gap = (glyph.left - before.right) / size;
  const isOtherSize =
    Math.abs(size - before.style.size) > size * 0.13 && Math.abs(glyph.baseline - before.baseline) > size * 0.1;
  // Letters may be spaced out, so a gap must be wider than the one before it.
  const spacing = Math.max(0, (before.left - (word.at(-2)?.right ?? before.left - size * 0.4)) / size);
  return (
    gap > (glyph.isAfterGap ? 0.1 : Math.min(0.6, spacing + 0.18)) ||
    glyph.right < before.left - size * 0.1 ||
    isOtherSize ||
    place !== before.style.place
  );
}

/** Bold is faked, and a shadow cast, by drawing the same letters again a little to the side. */
function withoutOverprint(glyphs: Glyph[]): Glyph[] {
  const seen = new Map<number, Glyph[]>();
  return glyphs.filter((glyph) => {
    if (isSpace(glyph)) return true;
    const { text, left, baseline, style } = glyph;
    const keyAt = (across: number): number =>
      (text.charCodeAt(0) * 4096 + Math.round(baseline / 8)) * 4096 + Math.round(left / 4) + across;
    const isCopy = (other: Glyph): boolean =>
      (other.style !== style || other.left !== left) &&
      Math.abs(other.left - left) < widthOf(glyph) * 0.3 &&
      Math.abs(other.baseline - baseline) < style.size * 0.12 &&
      other.text === text;
    for (let across = -1; across <= 1; across++) if (seen.get(keyAt(across))?.some(isCopy)) return false;
    seen.set(keyAt(0), [...(seen.get(keyAt(0)) ?? []).slice(-3), glyph]);
    return true;
  });
}

function withAccents(glyphs: Glyph[]): Glyph[] {
  return glyphs.filter((glyph, at) => {
    const mark = ACCENTS.get(glyph.text);
    if (!mark) return true;
    const isUnder = (other: Glyph | undefined): boolean =>
      other !== undefined &&
      /^\p{L}/u.test(other.text) &&
      !ACCENTS.has(other.text) &&
      overlapAcross(other, glyph) > Math.min(widthOf(glyph), widthOf(other)) * 0.6 &&
      Math.abs(other.baseline - glyph.baseline) < other.style.size * 0.6;
    const letter = glyphs.slice(Math.max(0, at - 40), at + 40).find(isUnder);
    if (!letter) return true;
    letter.text = (letter.text.replace("ı", "i") + mark).normalize("NFC");
    if (letter === glyphs[at + 1]) letter.isAfterGap = glyph.isAfterGap;
    return false;
  });
}

/** The blank of a form, and the dots that lead to a page number, are gaps. */
function withoutBlanks(line: Glyph[]): Glyph[] {
  const runs = runsOf(line, (glyph, before) => glyph.text !== before.text);
  const isBlank = (run: Glyph[]): boolean =>
    (run[0]?.text === "_" && run.length > 4) || (run[0]?.text === "." && run.length > 6);
  return runs.flatMap((run) => (isBlank(run) ? [] : run));
}

/** PDFium's order for Hebrew and Arabic is a guess, so these lines are read by position. A ligature becomes one glyph. */
function fromTheLeft(line: Glyph[]): Glyph[] {
  const clusters = runsOf(
    line,
    (glyph, before) => (glyph.left !== before.left || glyph.right !== before.right) && !/^\p{M}/u.test(glyph.text),
  );
  const glyphs = clusters.map((cluster): Glyph => {
    const letters = cluster.map(({ text }) => text);
    // PDFium reverses the letters of a ligature along with the line, unless it took the ligature apart itself.
    const isReversed = RIGHT_TO_LEFT.test(letters[0] ?? "") && !/^ل[اأإآ]$|\p{M}/u.test(letters.join(""));
    return {
      ...(cluster[0] as Glyph),
      text: (isReversed ? letters.reverse() : letters).join("").normalize("NFKC"),
      isAfterGap: false,
    };
  });
  const sorted = glyphs.sort((a, b) => centreOf(a) - centreOf(b));
  return sorted.map((glyph, at) => ({
    ...glyph,
    isAfterGap: glyph.left - (sorted[at - 1]?.right ?? 0) > glyph.style.size * 0.2,
  }));
}

/** Turns a word that is given from the left into the order of reading. Its figures and Latin letters keep theirs. */
function inLogicalOrder(word: Glyph[]): string {
  const texts = word.map(({ text }) => text);
  const isLeftToRight = (at: number): boolean =>
    /[\p{L}\p{N}]/u.test(texts[at] ?? "") && !RIGHT_TO_LEFT.test(texts[at] ?? "");
  const isKept = (at: number): boolean => isLeftToRight(at) || (isLeftToRight(at - 1) && isLeftToRight(at + 1));
  if (!texts.some((text) => RIGHT_TO_LEFT.test(text)) && texts.some((text) => /\p{L}/u.test(text)))
    return texts.join("");
  const parts = runsOf([...texts.keys()], (at, before) => !isKept(at) || !isKept(before)).map((run) =>
    run.map((at) => texts[at]).join(""),
  );
  // Brackets may or may not have been mirrored, so their place in the word decides.
  return parts
    .reverse()
    .join("")
    .replace(/^\)(?=.)/, "(")
    .replace(/(?<=.)\((?=[.,،]?$)/, ")");
}
