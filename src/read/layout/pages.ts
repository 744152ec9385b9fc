import { groupBy } from "../../text/group-by.ts";
import { checkCount, LIMITS } from "../limits.ts";
import { quantile } from "../quantile.ts";
import { joinedRules, placeDrawnCells, placeRuledCells } from "./cells.ts";
import { columnsOf } from "./columns.ts";
import { mirrorIfRightToLeft } from "./direction.ts";
import { withoutNotes } from "./footnotes.ts";
import { type Line, lineOf } from "./line.ts";
import { type Panel, panelsOf } from "./line-numbers.ts";
import { rowsOf } from "./rows.ts";
import { type Edge, edgeOf, edgesOf, isStamp, runningAmong } from "./running-lines.ts";
import { linesOf } from "./table-rows.ts";
import { type Layer, lengthOf, usualSize, type Word } from "./word.ts";

export interface PageLines {
  body: Line[];
  notes: Line[];
  /** What stands apart from the flow of the text, each to be a paragraph: stamps, sideways lines, comments. */
  asides: Line[][];
}

export interface Sheet {
  layers: Layer[];
  comments: Word[];
}

interface Draft {
  main: Layer;
  isMirrored: boolean;
  panels: Panel[];
  edges: Edge[];
  /** The rows that run in other directions. */
  sides: Edge[][];
  comments: Word[];
}

/** How many pages on either side are searched for a running line. */
const REACH = 4;
const BLANK: Layer = { turns: 0, width: 1, height: 1, words: [], rules: [] };

/** Puts each page's words in lines, in reading order. Only a few pages of words are in memory at a time. */
export async function layOut(sheets: AsyncIterable<Sheet>): Promise<PageLines[]> {
  const pages: PageLines[] = [];
  const drafts = new Map<number, Draft>();
  const kept = new Set<string>();
  let [count, lineCount, bodySize] = [0, 0, 0];
  const finishNext = (): void => {
    const page = finish(pages.length, drafts, kept, bodySize);
    drafts.delete(pages.length - REACH);
    pages.push(page);
    if (page.body.length > 5) bodySize = usualSize(page.body);
    lineCount += page.body.length + page.notes.length;
    checkCount(lineCount, LIMITS.lines, "lines");
  };
  for await (const sheet of sheets) {
    drafts.set(count++, draftOf(sheet));
    if (count > pages.length + REACH) finishNext();
  }
  while (pages.length < count) finishNext();
  return pages;
}

function draftOf({ layers, comments }: Sheet): Draft {
  const merged = [
    ...groupBy(
      layers.filter(({ words }) => words.length > 0),
      ({ turns }) => turns,
    ).values(),
  ].map(
    (same): Layer => ({
      ...(same[0] as Layer),
      words: same.flatMap(({ words }) => words),
      isScanned: same.some(({ isScanned }) => isScanned),
    }),
  );
  const weight = ({ words }: Layer): number =>
    lengthOf(
      rowsOf(words)
        .map((row) => edgeOf(row, BLANK))
        .filter(({ text }) => !isStamp(text)),
    );
  const [main = BLANK, ...others] = merged.length > 1 ? merged.sort((a, b) => weight(b) - weight(a)) : merged;
  const isMirrored = mirrorIfRightToLeft(main);
  const panels = panelsOf(main);
  const edges = edgesOf(
    main,
    panels.flatMap(({ words }) => words),
    ({ baseline }) => panels.some((panel) => panel.numberAt(baseline)),
  );
  const sides = others.map((layer) => rowsOf(layer.words).map((row) => edgeOf(row, layer)));
  return { main, isMirrored, panels, edges, sides, comments };
}

function finish(page: number, drafts: Map<number, Draft>, kept: Set<string>, bodySize: number): PageLines {
  const { main, isMirrored, panels, edges, sides, comments } = drafts.get(page) as Draft;
  const neighbours = new Map(
    [...drafts]
      .filter(([at]) => at !== page)
      .map(([at, draft]) => [at - page, [...draft.edges, ...draft.sides.flat()]]),
  );
  const isScanned = main.isScanned ?? false;
  const setting = { page, isMirrored, isScanned, margin: main.width, pageMargin: main.width };
  const lineOfWords = (words: Word[]): Line =>
    lineOf({ words, baseline: words[0]?.baseline ?? 0, size: usualSize(words) }, setting);

  const repeated = [edges, ...sides].flatMap((own) => runningAmong(own, neighbours));
  const hasBody =
    lengthOf(main.words) > lengthOf(edges.filter((edge) => repeated.includes(edge)).flatMap(({ words }) => words));
  // On a page with nothing else, what repeats is the content.
  const running = repeated.filter(({ text }) => hasBody || isStamp(text) || !/\p{L}{5}/u.test(text));
  const dropped = new Set(running.flatMap(({ words }) => words));
  // A stamp or a letterhead says what the document is, so it is kept once.
  const textSize = usualSize(main.words);
  const once = running.filter(({ text, words }) => {
    const key = text.replace(/\d+/g, "0");
    return (
      (isStamp(text) || (usualSize(words) > textSize * 1.2 && /\p{L}{5}/u.test(text))) &&
      !kept.has(key) &&
      kept.add(key)
    );
  });
  const asides = [
    ...once.map(({ words }) => [lineOfWords(words)]),
    ...sides.flatMap((rows) => rows.filter((row) => !running.includes(row)).map(({ words }) => [lineOfWords(words)])),
    ...comments.map((word) => [lineOfWords([word])]),
  ];

  const rules = joinedRules(main.rules);
  const parts = panels.map((panel) => {
    const words = panel.words.filter((word) => !dropped.has(word));
    const isNumbered = words.some(({ baseline }) => panel.numberAt(baseline));
    if (!isNumbered) placeRuledCells(words, rules, main.height);
    if (!isNumbered && !isScanned) placeDrawnCells(words);
    const textLeft = quantile(
      words.map(({ left }) => left),
      0.02,
    );
    const columns = columnsOf(words, rules, isScanned).map((rows, _, all) => {
      const margin = quantile(
        rows.map((row) => row.words.at(-1)?.right ?? 0),
        0.9,
      );
      const pageMargin = all.length > 1 || panels.length > 1 ? margin : Math.max(margin, main.width - textLeft * 1.5);
      return linesOf(rows, rules, { ...setting, margin, pageMargin });
    });
    for (const line of columns.flat()) line.number = panel.numberAt(line.baseline);
    return withoutNotes(columns, rules, main.height, bodySize);
  });
  return { body: parts.flatMap(({ body }) => body), notes: parts.flatMap(({ notes }) => notes), asides };
}
