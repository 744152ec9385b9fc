import type { OcrLine, OcrWord } from "../../ocr/hocr.ts";
import { type Box, fill, type Raster, scaledBox, turnedBox } from "../../ocr/raster.ts";
import { confidenceOf, type Recognition } from "../../ocr/recognize.ts";
import type { ReadOptions } from "../page.ts";
import { quantile } from "../quantile.ts";
import { addRedactions, blackBoxesIn } from "./black-boxes.ts";
import { centreOf, type Layer, lengthOf, runsOf, shareOf, type Word } from "./word.ts";
import { cornersOf } from "./word-boxes.ts";

/** Who does the OCR, when it is not the reader's own thread. */
export interface OcrService {
  recognize(raster: Raster, languages: string[] | undefined): Promise<Recognition>;
  /** Whether it has all the pages that it can work on. */
  isFull(): boolean;
}

export interface ScanOptions extends ReadOptions {
  ocr?: OcrService;
}

export interface Scan {
  layer: Layer;
  /** "illegible" means that there seems to be writing, and that none of it was kept. */
  quality: "good" | "doubtful" | "illegible" | "blank";
}

const DOUBTFUL_BELOW = 85;
const NOISE_BELOW = 50;

/** Reads a picture of a page, and uses up its pixels. `scale` is the pixels in a point. */
export async function scanPage(raster: Raster, scale: number, { ocr, ocrLanguages }: ScanOptions): Promise<Scan> {
  const [width, height] = [raster.width / scale, raster.height / scale];
  const boxes = blackBoxesIn(raster, scale);
  // The engine would read a box as letters, or skip its line as a picture.
  for (const { left, top, right, bottom } of boxes)
    fill(raster, { left: left - scale, top: top - scale, right: right + scale, bottom: bottom + scale }, 255);
  const { recognize } = ocr ?? (await import("../../ocr/recognize.ts"));
  const { turns, lines } = await recognize(raster, ocrLanguages?.length ? ocrLanguages : undefined);
  const layer: Layer = {
    turns,
    width: turns % 2 ? height : width,
    height: turns % 2 ? width : height,
    words: [],
    rules: [],
    isScanned: true,
  };

  const all = lines.flatMap(({ words }) => words);
  const kept = lines
    .filter((line) => !line.isSideways)
    .map(withoutNoise)
    .filter((line) => line.words.length > 0);
  const words = kept.flatMap((line) => line.words);
  const sure = words.filter(({ text, confidence }) => confidence > DOUBTFUL_BELOW && /[\p{L}\d]{3}|\p{Lo}/u.test(text));
  if (sure.length === 0 || (confidenceOf(all) < NOISE_BELOW + 10 && lengthOf(sure) < lengthOf(all) * 0.25)) {
    return { layer, quality: lengthOf(all) > 20 ? "illegible" : "blank" };
  }
  const slope = quantile(
    kept.filter((line) => line.words.length > 3).map((line) => line.slope),
    0.5,
  );
  const usual = quantile(
    kept.flatMap((line) => line.words.map(() => line.size)),
    0.5,
  );
  layer.words = kept.flatMap((line) =>
    wordsOf(line, Math.abs(line.size - usual) < usual * 0.11 ? usual : line.size, slope, scale, layer),
  );
  addRedactions(
    layer,
    boxes.map((box) => straightened(turnedBox(scaledBox(box, 1 / scale), turns, width, height), slope)),
  );
  const isDoubtful =
    confidenceOf(words) < DOUBTFUL_BELOW ||
    lengthOf(words) < lengthOf(all) * 0.9 ||
    shareOf(words, ({ confidence }) => confidence < NOISE_BELOW) > 0.08;
  return { layer, quality: isDoubtful ? "doubtful" : "good" };
}

/** Specks, signatures and pictures come out as short words of low confidence. */
function withoutNoise(line: OcrLine): OcrLine {
  const parts = runsOf(
    line.words,
    (word, before) => Math.max(word.left - before.right, before.left - word.right) > line.size * 1.5,
  );
  return { ...line, words: parts.filter((part) => !isNoise(part)).flat() };
}

function isNoise(words: OcrWord[]): boolean {
  const confidence = confidenceOf(words);
  if (words.every(({ text }) => text.length < 3) && !words.some(({ text }) => /\d|^[QA]\.$|\p{Lo}/u.test(text)))
    return confidence < 80;
  if (!words.some(({ text }) => /[\p{L}\d]/u.test(text))) return confidence < DOUBTFUL_BELOW;
  return confidence < NOISE_BELOW && !words.some((word) => word.confidence > 70 && word.text.length > 3);
}

function straightened(box: Box, slope: number): Box {
  const [across, down] = [((box.top + box.bottom) / 2) * slope, -centreOf(box) * slope];
  return { left: box.left + across, top: box.top + down, right: box.right + across, bottom: box.bottom + down };
}

function wordsOf(line: OcrLine, pixelSize: number, slope: number, scale: number, layer: Layer): Word[] {
  const middle =
    (Math.min(...line.words.map(({ left }) => left)) + Math.max(...line.words.map(({ right }) => right))) / 2;
  const baseline = (line.baseline - middle * slope) / scale;
  const size = (pixelSize * 1.08) / scale;
  return line.words.flatMap((word, at) => {
    // Rules between columns are read as bars, and so is the pronoun.
    const isPronoun =
      word.text === "|" &&
      word.bottom - word.top < line.size &&
      /^\p{Ll}/u.test(line.words[at + 1]?.text ?? "") &&
      (line.words[at + 1]?.left ?? 0) - word.right < line.size * 0.7;
    if (/^\|+$/.test(word.text) && !isPronoun) return [];
    const shown = scaledBox(word, 1 / scale);
    const { left, right } = straightened(shown, slope);
    return {
      text: isPronoun ? "I" : word.text,
      left,
      right,
      top: baseline - size * 0.8,
      bottom: baseline + size * 0.2,
      baseline,
      size,
      corners: cornersOf(shown, layer),
    };
  });
}
