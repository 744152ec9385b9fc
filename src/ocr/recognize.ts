import { z } from "zod";
import { enginesFor, installedEngines } from "./engine.ts";
import { linesOfHocr, OcrLine, type OcrWord } from "./hocr.ts";
import { cropped, type Raster, type Turns, turned } from "./raster.ts";

/** `lines` lie on the picture as it is after `turns`. */
export const Recognition = z.object({ turns: z.int(), lines: z.array(OcrLine) });
export type Recognition = z.infer<typeof Recognition>;

interface Attempt {
  turns: Turns;
  languages: string[];
  /** Tells ink from paper by the local brightness, as a photo with a shadow needs. */
  isUneven: boolean;
}

/** Below this mean confidence, the page may be turned, in another script, or badly lit. */
const POOR = 70;
const SURE = 80;
const SAMPLE_PIXELS = 1000;
const MOST_LANGUAGES_TRIED = 12;
/** Tried first when more are installed than can be tried. */
const WIDELY_USED = "spa fra deu rus chi_sim ara por ita jpn kor hin heb".split(" ");
const ENGLISH = /^(?:the|and|of|that|with|for|from|this|by|to)$/i;

const wordsOf = (lines: OcrLine[]): OcrWord[] => lines.flatMap(({ words }) => words);
const lengthOf = (words: OcrWord[]): number => words.reduce((sum, { text }) => sum + text.length, 0);

/** From 0 to 100. */
export function confidenceOf(words: OcrWord[]): number {
  return words.reduce((sum, { text, confidence }) => sum + text.length * confidence, 0) / (lengthOf(words) || 1);
}

/** Grows with the amount of upright text that was read with confidence. */
function scoreOf(lines: OcrLine[]): number {
  const words = wordsOf(lines.filter(({ isSideways }) => !isSideways));
  return words.reduce((sum, { text, confidence }) => sum + (confidence >= SURE ? text.length * confidence : 0), 0);
}

async function read(raster: Raster, { turns, languages, isUneven }: Attempt): Promise<OcrLine[]> {
  // Mode 3 finds columns. The built-in engine keeps its settings, so each is given every time.
  const variables = { tessedit_pageseg_mode: "3", thresholding_method: isUneven ? "2" : "0" };
  let failure: unknown;
  for (const engine of await enginesFor(languages)) {
    try {
      return linesOfHocr(await engine.read(turned(raster, turns), languages, variables));
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

async function otherLanguages(): Promise<string[]> {
  const installed = (await installedEngines()).flatMap(({ languages }) => languages).filter((code) => code !== "eng");
  const ranked = new Set([...WIDELY_USED.filter((code) => installed.includes(code)), ...installed]);
  return [...ranked].slice(0, MOST_LANGUAGES_TRIED);
}

/** A square from the midst of the text, on which other ways to read the page are quick to try. */
function sampleOf(raster: Raster, words: OcrWord[]): Raster {
  const middle = (values: number[], size: number): number => {
    const median = values.sort((a, b) => a - b)[values.length >> 1] ?? size / 2;
    return Math.max(0, Math.min(size - SAMPLE_PIXELS, median - SAMPLE_PIXELS / 2));
  };
  const left = middle(
    words.map((word) => (word.left + word.right) / 2),
    raster.width,
  );
  const top = middle(
    words.map((word) => word.top),
    raster.height,
  );
  return cropped(raster, { left, top, right: left + SAMPLE_PIXELS, bottom: top + SAMPLE_PIXELS });
}

/** The turn and language in which a sample reads best. Another must be clearly better than the first to replace it. */
async function bestAttempt(sample: Raster, first: Attempt, turnings: Turns[], others: string[]): Promise<Attempt> {
  let best = { attempt: first, lines: await read(sample, first) };
  const consider = async (attempt: Attempt, margin: number): Promise<void> => {
    const lines = await read(sample, attempt);
    if (scoreOf(lines) > scoreOf(best.lines) * margin) best = { attempt, lines };
  };
  for (const turns of turnings) await consider({ ...first, turns }, 1.5);
  const turns = confidenceOf(wordsOf(best.lines)) < POOR ? 0 : best.attempt.turns;
  if (!isEnglish(wordsOf(best.lines))) {
    for (const code of others) await consider({ ...first, turns, languages: [code] }, 1.01);
  }
  return best.attempt;
}

function isEnglish(words: OcrWord[]): boolean {
  return words.filter(({ text }) => ENGLISH.test(text)).length > words.length * 0.05;
}

/** Reads a picture of a page. With no `languages` it reads English, or an installed language that reads better. */
export async function recognize(raster: Raster, languages?: string[]): Promise<Recognition> {
  let attempt: Attempt = { turns: 0, languages: languages ?? ["eng"], isUneven: false };
  let lines = await read(raster, attempt);
  const consider = async (next: Attempt): Promise<void> => {
    const again = await read(raster, next);
    if (scoreOf(again) > scoreOf(lines)) [attempt, lines] = [next, again];
  };
  const isPoor = (): boolean => confidenceOf(wordsOf(lines)) < POOR;
  if (hasShadow(raster)) await consider({ ...attempt, isUneven: true });
  const words = wordsOf(lines);
  const isSideways = lengthOf(wordsOf(lines.filter((line) => line.isSideways))) > lengthOf(words) / 2;
  const turnings = isSideways || isPoor() ? [1, 2, 3] : [];
  const others = languages || isEnglish(words) ? [] : await otherLanguages();
  if (words.length > 0 && turnings.length + others.length > 0) {
    const best = await bestAttempt(sampleOf(raster, words), attempt, turnings, others);
    if (best !== attempt) await consider(best);
  }
  return { turns: attempt.turns, lines };
}

/** Whether the paper is much darker in some parts than in others. One threshold then loses the words in the dark. */
function hasShadow({ width, height, pixels }: Raster): boolean {
  const papers = new Uint8Array(64);
  for (let y = 0; y < height; y += 7) {
    for (let x = 0; x < width; x += 7) {
      const tile = Math.floor((y * 8) / height) * 8 + Math.floor((x * 8) / width);
      papers[tile] = Math.max(papers[tile] as number, pixels[y * width + x] as number);
    }
  }
  const lightest = Math.max(...papers);
  return papers.filter((paper) => paper > 30 && paper < lightest * 0.7).length >= 4;
}
