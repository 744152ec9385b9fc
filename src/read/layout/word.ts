import type { Box, Turns } from "../../ocr/raster.ts";

/** A table row or a list item. */
export interface Unit {
  kind: "row" | "item";
  /** An item's depth, from 1. */
  level: number;
}

export interface Place {
  unit: Unit;
  cell: number;
}

/** Positions are in points, on the page as it is turned for reading. */
export interface Word extends Box {
  text: string;
  baseline: number;
  size: number;
  /** Where it is shown, packed by `cornersOf`. The box above may be straightened or mirrored. */
  corners: [number, number];
  isBold?: boolean;
  /** A space is drawn after it, however narrow. */
  endsInSpace?: boolean;
  /** Typed into a form or onto the page, and so drawn apart from its label. */
  isValue?: boolean;
  place?: Place;
}

/** The words of a page that run in one direction, in the order in which they were drawn. */
export interface Layer {
  turns: Turns;
  width: number;
  height: number;
  words: Word[];
  /** Thin straight lines. */
  rules: Box[];
  /** Its sizes and positions are estimates. */
  isScanned?: boolean;
}

export const REDACTED = "[redacted]";

export const centreOf = ({ left, right }: Box): number => (left + right) / 2;
export const widthOf = ({ left, right }: Box): number => right - left;
export const lengthOf = (words: { text: string }[]): number => words.reduce((sum, { text }) => sum + text.length, 0);
export const overlapAcross = (a: Box, b: Box): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);
export const overlapDown = (a: Box, b: Box): number => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);

export function shareOf<Item>(items: Item[], test: (item: Item, index: number) => boolean): number {
  return items.filter(test).length / (items.length || 1);
}

/** Splits a list before each item for which `startsAnew` holds. */
export function runsOf<Item>(items: Item[], startsAnew: (item: Item, before: Item, run: Item[]) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && !startsAnew(item, run.at(-1) as Item, run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** The size in which most of the text is set. */
export function usualSize(items: { text: string; size: number }[]): number {
  let left = lengthOf(items) / 2;
  for (const { text, size } of items.toSorted((a, b) => a.size - b.size)) {
    left -= text.length;
    if (left < 0) return size;
  }
  return items[0]?.size ?? 10;
}
