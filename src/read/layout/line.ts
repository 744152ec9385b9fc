import { type Box, boxAround } from "../../ocr/raster.ts";
import { cleanLine } from "../clean.ts";
import { inReadingOrder } from "./direction.ts";
import type { Row } from "./rows.ts";
import { REDACTED, shareOf, type Unit, type Word } from "./word.ts";

/** A line of a column or of a cell. A long document holds many, so its words are kept only as `boxes`. */
export interface Line extends Box {
  text: string;
  baseline: number;
  size: number;
  isBold: boolean;
  /** Word boxes, with offsets into `text`. */
  boxes: number[];
  /** Counted from 0. */
  page: number;
  /** The right edge of its column, and of the widest column that its page could have. */
  margin: number;
  pageMargin: number;
  isScanned: boolean;
  /** The number that is printed beside it. */
  number?: string;
  /** The raised marks in it that refer to notes. */
  references?: string[];
  /** The raised mark that it starts with. */
  label?: string;
  startsItem?: boolean;
  unit?: Unit;
  /** For a table's row, the lines of each cell. */
  cells?: Line[][];
}

export interface LineSetting extends Pick<Line, "page" | "margin" | "pageMargin" | "isScanned"> {
  isMirrored: boolean;
}

const WORD_GAP = 0.13;
const BULLET = /^[•◦▪‣●■➢➤\uf000-\uf0ff]\s?/;
const NOTE_MARK = /^(?:\d{1,3}(?:,\d{1,3})*|[*∗†‡]{1,3})$/;
const UNSPACED = /[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;

export function lineOf({ words, baseline, size }: Row, { isMirrored, ...setting }: LineSetting): Line {
  const line: Line = {
    ...boxAround(words),
    ...setting,
    text: "",
    baseline,
    size,
    boxes: [],
    isBold: shareOf(words, (word) => word.isBold === true) > 0.9,
  };
  if (words[0]?.place?.unit.kind === "item") line.unit = words[0].place.unit;
  let before: Word | undefined;
  const ordered = inReadingOrder(words, isMirrored);
  for (const [at, word] of ordered.entries()) {
    let text = cleanLine(word.text.replace(/\u00ad$/, word === words.at(-1) ? "-" : ""));
    if (!before && BULLET.test(word.text)) {
      line.startsItem = true;
      text = cleanLine(word.text.replace(BULLET, ""));
    }
    const isSpaced = before !== undefined && isSpaceBetween(before, word, setting.isScanned);
    const isRaised = word.size < size * 0.87 && word.baseline < baseline - size * 0.15 && NOTE_MARK.test(text);
    before = word;
    if (isRaised && /^[⁄/]/.test(ordered[at + 1]?.text ?? ""))
      line.text += /\d$/.test(line.text) && !isSpaced ? " " : "";
    else if (isRaised && !line.text && words.length > 1) line.label = text;
    else if (isRaised) {
      line.references = [...(line.references ?? []), ...text.split(",")];
      // After a figure or a unit it may be a power, which must be neither lost nor read as one more digit.
      if (/(?:\p{L}{3}|\D[.,;:?!”’")\]]|\d{4}[.,;)])$/u.test(line.text.slice(-5))) continue;
      text = text.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));
    }
    if (!text) continue;
    if (line.text && (isSpaced || line.text === line.label)) line.text += " ";
    line.boxes.push(line.text.length, line.text.length + text.length, ...word.corners);
    line.text += text;
  }
  line.text = line.text.normalize("NFC");
  return line;
}

function isSpaceBetween(before: Word, word: Word, isScanned: boolean): boolean {
  const gap = Math.max(word.left - before.right, before.left - word.right) / Math.max(word.size, before.size);
  if (UNSPACED.test(before.text.slice(-1)) && UNSPACED.test(word.text.charAt(0))) return gap > 0.9;
  return (
    isScanned ||
    gap > WORD_GAP ||
    gap < -0.5 ||
    before.endsInSpace === true ||
    word.isValue === true ||
    (word.text === REDACTED && /[\p{L}\d.,]$/u.test(before.text)) ||
    (before.text === REDACTED && /^[\p{L}\d]/u.test(word.text))
  );
}
