import type { Box, Outline } from "../../src/read/html/classifier/outline.ts";
import { itemAt } from "./item-at.ts";
import type { SavedPage } from "./pages.ts";

/** For each block: how much of it is main content, and how much a mistake on it costs (0 where that is unknown). */
export interface Labels {
  targets: number[];
  weights: number[];
}

const SEED_WORDS = 3;
const SNIPPET_WEIGHT = 0.15;
const INFERRED_WEIGHT = 0.3;

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
const squeeze = (text: string): string => text.normalize("NFC").replaceAll("\u00ad", "").replace(/\s+/g, " ").trim();
const costOf = (words: number): number => (words + 1) ** 0.7;

export function labelsOf(page: SavedPage, outline: Outline): Labels {
  const text = page.articleBody ?? page.mainContent;
  if (text === undefined) return fromSnippets(page, outline);
  const targets = coverage(
    outline.leaves.map(({ block }) => wordsOf(block.text)),
    text,
  );
  const costs = outline.leaves.map(({ words }) => costOf(words));
  const content = costs.reduce((sum, cost, index) => sum + cost * (targets[index] ?? 0), 0);
  const all = costs.reduce((sum, cost) => sum + cost, 0);
  // The articles are few, and their labels are the most exact.
  const scale = (page.articleBody ? 4 : 1) / Math.max(content, all / 6, 30);
  const cutOff = page.mainContent ? cutOffBlocks(outline, targets) : new Set();
  return { targets, weights: costs.map((cost, index) => (cutOff.has(index) ? 0 : cost * scale)) };
}

/**
 * Some labels give only the start of a long text, or a digest of it. Where much prose is unlabelled although it is
 * marked up just like the labelled prose, nothing is learned from it, or the model would learn to stop early.
 */
function cutOffBlocks({ leaves }: Outline, targets: number[]): Set<number> {
  const prose = leaves.flatMap(({ words, block }, index) =>
    words >= 15 && block.linkChars < block.text.length / 2 ? index : [],
  );
  const wordsIn = (indexes: number[]): number => indexes.reduce((sum, index) => sum + itemAt(leaves, index).words, 0);
  const wanted = wordsIn(prose.filter((index) => (targets[index] ?? 0) > 0.5));
  for (const alike of Map.groupBy(prose, (index) => itemAt(leaves, index).box.path).values()) {
    const left = alike.filter((index) => (targets[index] ?? 0) <= 0.5);
    if (wordsIn(alike) - wordsIn(left) < wanted * 0.3 || wordsIn(left) < Math.max(150, wanted * 0.3)) continue;
    return new Set(
      [...leaves.keys()].filter(
        (index) => index >= (alike[0] ?? 0) && index <= (alike.at(-1) ?? 0) && (targets[index] ?? 0) <= 0.5,
      ),
    );
  }
  return new Set();
}

/** Weights by what each mistake would cost the page's F1, given how well `chances` already do on it. */
export function reweighed(
  page: SavedPage,
  { leaves }: Outline,
  { targets, weights }: Labels,
  chances: number[],
): Labels {
  if (page.with) return { targets, weights };
  const words = (share: (index: number) => number): number =>
    leaves.reduce((sum, leaf, index) => sum + (weights[index] ? leaf.words * share(index) : 0), 1);
  const [wanted, got] = [words((index) => targets[index] ?? 0), words((index) => chances[index] ?? 0)];
  const f1 = (2 * words((index) => (targets[index] ?? 0) * (chances[index] ?? 0))) / (wanted + got);
  const scale = Math.min(1, (2 * wanted) / (wanted + got));
  const ofExtra = (f1 / (2 - f1)) ** 0.5;
  return {
    targets,
    weights: weights.map((weight, index) => weight * scale * ((targets[index] ?? 0) > 0.5 ? 1 : ofExtra)),
  };
}

/** The share of each block's words that are in `truth`. Longest runs are matched first, and no word twice. */
function coverage(blocks: string[][], truth: string): number[] {
  const page = blocks.flat();
  const lines = truth.split("\n").map(wordsOf);
  const wanted = lines.flat();
  const covered = new Uint8Array(page.length);
  const used = new Uint8Array(wanted.length);
  for (const { at, from, length } of commonRuns(page, wanted)) {
    const free = Array.from({ length }, (_, step) => step).filter((step) => !covered[at + step] && !used[from + step]);
    if (free.length < SEED_WORDS) continue;
    for (const step of free) covered[at + step] = used[from + step] = 1;
  }
  const sharesOf = (parts: string[][], marks: Uint8Array): number[] => {
    let end = 0;
    return parts.map(({ length }) => {
      end += length;
      return length ? marks.subarray(end - length, end).reduce((sum, mark) => sum + mark, 0) / length : 0;
    });
  };
  const shares = sharesOf(blocks, covered);
  // A line too short for a run goes to the block with just its words that stands nearest to matched text.
  sharesOf(lines, used).forEach((share, line) => {
    const words = lines[line]?.join(" ");
    if (share > 0 || !words) return;
    const support = (index: number): number =>
      shares.slice(Math.max(0, index - 3), index + 4).reduce((a, b) => a + b, 0);
    const same = [...blocks.keys()].filter(
      (index) => !shares[index] && blocks[index]?.length === lines[line]?.length && blocks[index]?.join(" ") === words,
    );
    const [best] = same.sort((a, b) => support(b) - support(a));
    if (best !== undefined) shares[best] = 1;
  });
  return shares.map((share, index) =>
    blocks[index]?.length ? share : Math.min(shares[index - 1] ?? 0, shares[index + 1] ?? 0),
  );
}

function commonRuns(page: string[], wanted: string[]): { at: number; from: number; length: number }[] {
  const seedAt = (words: string[], index: number): string => words.slice(index, index + SEED_WORDS).join(" ");
  const places = Map.groupBy(wanted.keys(), (index) => seedAt(wanted, index));
  const runs = [];
  for (let at = 0; at < page.length; at++) {
    for (const from of places.get(seedAt(page, at))?.slice(0, 50) ?? []) {
      if (at > 0 && page[at - 1] === wanted[from - 1]) continue;
      let length = 0;
      while (at + length < page.length && page[at + length] === wanted[from + length]) length++;
      runs.push({ at, from, length });
    }
  }
  return runs.sort((a, b) => b.length - a.length);
}

/**
 * Snippets label only a few blocks. With less weight, blocks marked up like a wanted one and lying between two
 * are taken as wanted too, and blocks well outside the box that holds them all as unwanted.
 */
function fromSnippets(page: SavedPage, { leaves }: Outline): Labels {
  const texts = leaves.map(({ block }) => squeeze(block.text));
  const holders = (snippet: string): number[] =>
    [...texts.keys()].filter((index) => texts[index]?.includes(squeeze(snippet)));
  const targets = leaves.map(() => 0);
  const weights = leaves.map(() => 0);
  const matches = (page.with ?? []).map(holders);
  const wanted = matches
    .filter(({ length }) => length === 1)
    .flat()
    .sort((a, b) => a - b);
  const [first = 0, last = 0] = [wanted[0], wanted.at(-1)];
  if (last > first) {
    let box = leaves[first]?.box as Box;
    while (box.end <= last) box = box.wider;
    const paths = new Set(wanted.map((index) => leaves[index]?.box.path));
    const all = leaves.slice(box.first, box.end).reduce((sum, { words }) => sum + costOf(words), 30);
    leaves.forEach((leaf, index) => {
      const isAlike = paths.has(leaf.box.path);
      targets[index] = Number(isAlike && index >= first && index <= last);
      const isFar = !isAlike && (index < box.first - 8 || index >= box.end + 2);
      if (targets[index] || isFar)
        weights[index] = (INFERRED_WEIGHT * costOf(leaf.words)) / Math.max(all, leaves.length);
    });
  }
  for (const found of (page.without ?? []).map(holders)) {
    for (const index of found) [targets[index], weights[index]] = [0, SNIPPET_WEIGHT / found.length];
  }
  for (const index of matches.flat()) weights[index] = 0;
  for (const index of wanted) [targets[index], weights[index]] = [1, SNIPPET_WEIGHT];
  return { targets, weights };
}
