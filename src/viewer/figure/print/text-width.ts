import type { Measure } from "../labels.ts";

export const SANS = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/** Widths in Helvetica, in ems. They let a figure be laid out with no font at hand. */
const CLASSES: [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[ijl'’]/, 0.23],
  [/[ ftI.,:;!/]/, 0.28],
  [/[r()-]/, 0.34],
  [/[cksvxyzJ]/, 0.5],
  [/[mMW]/, 0.88],
  [/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Extended_Pictographic}…—@]/u, 1],
  [/[w\p{Lu}&]/u, 0.72],
];

export const printedWidth: Measure = (text, size, style) => {
  const ems = [...text.normalize("NFD")].reduce(
    (sum, char) => sum + (CLASSES.find(([pattern]) => pattern.test(char))?.[1] ?? 0.56),
    0,
  );
  // With room for the widest font that commonly stands in for it, DejaVu Sans.
  return ems * size * (style === "bold" ? 1.28 : 1.13);
};

/** Breaks a text at its spaces into lines that fit. */
export function wrapped(text: string, width: number, size: number, style: "normal" | "bold" = "normal"): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && printedWidth(longer, size, style) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
