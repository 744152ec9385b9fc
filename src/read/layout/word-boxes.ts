import type { Box, Turns } from "../../ocr/raster.ts";

/**
 * A page's word boxes are four numbers a word: its start and end in the text, and two corners. A corner is x and y in
 * 14 bits each, as shares of the page's width and height. The first also says how the page is turned to read the word.
 */
export const NUMBERS_A_WORD = 4;
const STEPS = 2 ** 14 - 1;

export interface WordBox extends Box {
  start: number;
  end: number;
  turns: Turns;
}

export function cornersOf(box: Box, page: { width: number; height: number; turns: Turns }): [number, number] {
  const step = (share: number): number => Math.round(Math.max(0, Math.min(1, share)) * STEPS);
  const corner = (x: number, y: number): number => (step(x / page.width) << 14) | step(y / page.height);
  return [(page.turns << 28) | corner(box.left, box.top), corner(box.right, box.bottom)];
}

/** Edges come out as shares of the turned page, from 0 to 1. */
export function unpackWordBoxes(numbers: Uint32Array): WordBox[] {
  return Array.from({ length: Math.floor(numbers.length / NUMBERS_A_WORD) }, (_, index) => {
    const [start = 0, end = 0, first = 0, second = 0] = numbers.subarray(index * NUMBERS_A_WORD);
    const share = (bits: number): number => (bits & STEPS) / STEPS;
    const [left, top, right, bottom] = [share(first >> 14), share(first), share(second >> 14), share(second)];
    return { start, end, turns: (first >> 28) & 3, left, top, right, bottom };
  });
}
