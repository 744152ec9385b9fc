import { decodeXML } from "entities/decode";
import { z } from "zod";

const Edges = { left: z.number(), top: z.number(), right: z.number(), bottom: z.number() };

/** In pixels. */
export const OcrLine = z.object({
  /** Where the baseline is, half way along the line. */
  baseline: z.number(),
  slope: z.number(),
  /** From the top of the tall letters to the foot of the low ones. */
  size: z.number(),
  isSideways: z.boolean(),
  words: z.array(z.object({ text: z.string(), confidence: z.number(), ...Edges })),
});
export type OcrLine = z.infer<typeof OcrLine>;
export type OcrWord = OcrLine["words"][number];

const SPAN = /<span class=['"](\w+)['"][^>]*? title=['"]([^'"]*)['"][^>]*>(?:<\w+>)*([^<]*)/g;

function numbers(title: string, name: string): number[] {
  return new RegExp(`\\b${name} ([^;]+)`).exec(title)?.[1]?.split(" ").map(Number).filter(Number.isFinite) ?? [];
}

/** The lines of Tesseract's hOCR, in its reading order. */
export function linesOfHocr(hocr: string): OcrLine[] {
  const lines: OcrLine[] = [];
  for (const [, kind, title = "", content = ""] of hocr.matchAll(SPAN)) {
    const [left = 0, top = 0, right = 0, bottom = 0] = numbers(title, "bbox");
    if (kind === "ocrx_word") {
      const text = decodeXML(content).trim();
      const [confidence = 0] = numbers(title, "x_wconf");
      if (text) lines.at(-1)?.words.push({ text, confidence, left, top, right, bottom });
    } else {
      const [slope = 0, offset = 0] = numbers(title, "baseline");
      const [size = bottom - top] = numbers(title, "x_size");
      const baseline = bottom + offset + (slope * (right - left)) / 2;
      lines.push({
        baseline,
        slope,
        size,
        isSideways: title.includes("textangle") || bottom - top > (right - left) * 4,
        words: [],
      });
    }
  }
  return lines.filter(({ words }) => words.length > 0);
}
