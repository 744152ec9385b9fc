import { quantile } from "../quantile.ts";
import { rowsOf, segmentsOf, textOf } from "./rows.ts";
import { centreOf, type Layer, runsOf, shareOf, type Word } from "./word.ts";

/** A page, or one of the small pages of a condensed transcript, with its line numbers taken out. */
export interface Panel {
  words: Word[];
  /** The number of the line at a baseline, if it has one. */
  numberAt(baseline: number): string | undefined;
}

/** A column of line numbers. */
interface Scale {
  words: Word[];
  first: number;
  last: number;
  /** The baseline of line `first`, and the step to the next. */
  top: number;
  step: number;
  left: number;
  right: number;
}

const FEWEST = 8;
const TESTIMONY = /^[QA][.:]?$/;

/** Finds the line numbers of a deposition or of pleading paper. */
export function panelsOf(layer: Layer): Panel[] {
  const found = scalesOf(layer.words);
  const isCondensed = found.length > 1 && found.every(({ first, last }) => last - first >= 18);
  const scales = isCondensed ? found : found.filter((scale) => isInMargin(scale, layer)).slice(0, 1);
  if (scales.length === 0 || scales.some((scale) => numbersTable(scale, scales, layer))) {
    return [{ words: layer.words, numberAt: () => undefined }];
  }
  const numbers = new Set(scales.flatMap(({ words }) => words));
  // OCR misreads some of the numbers, and the rules beside them.
  const isMisread = (word: Word): boolean =>
    word.text.length <= 3 &&
    scales.some(
      (scale) =>
        word.right < scale.right + word.size * 0.5 &&
        word.left > scale.left - word.size &&
        labelAt(scale, word.baseline, 0.5),
    );
  const words = layer.words.filter((word) => !numbers.has(word) && !(layer.isScanned && isMisread(word)));
  const panels = scales.map((scale) => {
    const own = words.filter((word) => scaleOf(word, scales) === scale);
    const heading = isCondensed
      ? rowsOf(own).find((row) => row.baseline < scale.top - scale.step / 2 && /^(?:Page )?\d+$/i.test(textOf(row)))
      : undefined;
    const page = heading?.words.at(-1)?.text;
    return {
      order: Number(page ?? 0),
      words: own.filter((word) => !heading?.words.includes(word)),
      numberAt(baseline: number) {
        const line = labelAt(scale, baseline, 0.6);
        return line && page ? `${page}:${line}` : line;
      },
    };
  });
  return panels.every(({ order }) => order > 0) ? panels.sort((a, b) => a.order - b.order) : panels;
}

function labelAt({ first, last, top, step }: Scale, baseline: number, slack: number): string | undefined {
  const line = first + (baseline - top) / step;
  return line > first - slack && line < last + slack
    ? String(Math.max(first, Math.min(last, Math.round(line))))
    : undefined;
}

/** From the left, then from the top. */
function scalesOf(words: Word[]): Scale[] {
  const numbers = words.filter(({ text }) => /^\d{1,2}$/.test(text)).sort((a, b) => centreOf(a) - centreOf(b));
  const chains: Word[][] = [];
  for (const column of runsOf(numbers, (word, before) => centreOf(word) - centreOf(before) > word.size)) {
    const open: Word[][] = [];
    for (const word of column.sort((a, b) => a.baseline - b.baseline)) {
      const chain = open.slice(-30).findLast((each) => follows(each, word));
      if (chain) chain.push(word);
      else open.push([word]);
    }
    const long = open.filter((chain) => chain.length >= FEWEST);
    chains.push(...long);
  }
  return chains.flatMap((chain) => {
    const [head, tail] = [chain[0] as Word, chain.at(-1) as Word];
    const [lowest, last] = [Number(head.text), Number(tail.text)];
    const step = (tail.baseline - head.baseline) / (last - lowest);
    const isEven =
      shareOf(
        chain,
        (word) => Math.abs(head.baseline + (Number(word.text) - lowest) * step - word.baseline) < step * 0.4,
      ) > 0.9;
    // OCR may lose the first few.
    if (!isEven || lowest > (chain.length > 12 ? 10 : 1)) return [];
    const [left, right] = [Math.min(...chain.map((word) => word.left)), Math.max(...chain.map((word) => word.right))];
    return { words: chain, first: 1, last, top: head.baseline - (lowest - 1) * step, step, left, right };
  });
}

function follows(chain: Word[], word: Word): boolean {
  const before = chain.at(-1) as Word;
  const rise = Number(word.text) - Number(before.text);
  const step = (word.baseline - before.baseline) / rise / word.size;
  const isAligned =
    Math.min(
      Math.abs(word.right - before.right),
      Math.abs(word.left - before.left),
      Math.abs(centreOf(word) - centreOf(before)),
    ) <
    word.size * 0.5;
  return rise >= 1 && rise <= 4 && step > 0.8 && step < 4.5 && isAligned;
}

function isInMargin(scale: Scale, { words }: Layer): boolean {
  return shareOf(words, ({ right }) => right < scale.left) < 0.08;
}

/** The scale that stands to the left of a word, at its height. */
function scaleOf(word: Word, scales: Scale[]): Scale {
  const distance = ({ left, top, step, first, last }: Scale): number => {
    const across = word.right < left ? 1e6 + left : word.left - left;
    const down = Math.max(0, top - step * 2 - word.baseline, word.baseline - top - (last - first) * step);
    return Math.floor(across / 10) + down * 100;
  };
  const beside = scales.filter(({ left }) => word.right >= left);
  const nearest = Math.max(...beside.map(({ left }) => left));
  const column = beside.length > 0 ? beside.filter(({ left }) => left > nearest - word.size * 3) : scales;
  return column.reduce((best, scale) => (distance(scale) < distance(best) ? scale : best));
}

/** Whether the numbers only count the rows of a table, or the items of a list. */
function numbersTable(scale: Scale, scales: Scale[], { words }: Layer): boolean {
  const own = words.filter(
    (word) => word.left > scale.right && labelAt(scale, word.baseline, 0.5) && scaleOf(word, scales) === scale,
  );
  const rows = rowsOf(own);
  if (rows.filter((row) => TESTIMONY.test(row.words[0]?.text ?? "")).length > 1) return false;
  if (scale.last >= 22 && scale.last <= 28 && rows.length < scale.last - 1) return false;
  const isTable = shareOf(rows, (row) => segmentsOf(row, 1.5).length > 1) > 0.7;
  return (
    isTable ||
    (rows.length >= scale.last &&
      quantile(
        rows.map((row) => row.words.length),
        0.7,
      ) < 5)
  );
}
