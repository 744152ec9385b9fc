import type { Measure } from "../labels.ts";

/** These share their widths, so a figure can be laid out with no font at hand. */
export const SANS = "Helvetica, Arial, 'Liberation Sans', sans-serif";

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
  return ems * size * (style === "bold" ? 1.09 : 1);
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
