import type { Line } from "./line.ts";
import { centreOf, runsOf, widthOf } from "./word.ts";

const NUMBERED = /^(?:\(?\d{1,3}[.)]|\[\d{1,3}\]|\(?[a-z]\)|\([ivx]+\)|[-–*]|\[[x ]\]) /;
/** The start of a turn in a transcript. */
export const TURN =
  /^(?:[QA][.:]|(?:M[RS]S?\.|DR\.|THE|(?:CHIEF )?JUSTICE|JUDGE|BY M[RS]S?\.) [\p{Lu}'’ .-]{2,30}:)(?: |$)/u;
const SENTENCE_END = /[.!?:。！？؟]["'”’)\]]*$/;
/** A title or an initial, whose full stop ends no sentence. */
const BEFORE_NAME = /(?:^|[ (])(?:Mrs?|Ms|Dr|Prof|Rev|St|Hon|No|vs?|\p{Lu})\.$/u;
const CANNOT_END =
  /(?:^| )(?:the|of|and|to|by|for|with|in|from|that|a|an|at|on|his|her|de|la|le|der|und)$|\p{Ll}[-‐]$/u;
const TYPED_RULE = /^(?:[-–—*=] ?){3,}x?$/i;
const CAPTION = /^(?:Fig(?:ure|\.)|Table|Chart|Exhibit|Source|Photo)\b/i;
/** In sizes of type: double spacing of a typewriter face comes near it. */
const WIDEST_STEP = 3.1;

export const isUnfinished = ({ text }: Line): boolean =>
  !SENTENCE_END.test(text.slice(-4)) || BEFORE_NAME.test(text.slice(-7));
const startsSmall = ({ text }: Line): boolean =>
  /^\p{Ll}/u.test(text) && !NUMBERED.test(text) && !/^\S+(?:@|:\/\/)\S+$|^vs?\.$/.test(text);
const isSameSize = (a: Line, b: Line): boolean => Math.abs(a.size - b.size) <= a.size * (a.isScanned ? 0.25 : 0.1);
const stepOf = (line: Line, next: Line): number => (next.baseline - line.baseline) / line.size;
const readsAsProse = ({ text }: Line): boolean =>
  /\p{Lo}{6}|\p{Lo}{2} \p{Lo}{2}/u.test(text) || (text.match(/(?:^| )\p{Ll}+\b/gu)?.length ?? 0) >= 2;

/** Groups lines into paragraphs, across columns and pages too. A table's row stands alone. */
export function paragraphsOf(lines: Line[], bodySize: number): Line[][] {
  const indexes = runsOf([...lines.keys()], (at, _, run) => !continues(lines, at - 1, run.length, bodySize));
  return rejoined(indexes.map((run) => run.map((at) => lines[at] as Line)));
}

/** Whether the line after `index` carries on its paragraph, which has `count` lines so far. */
function continues(lines: Line[], index: number, count: number, bodySize: number): boolean {
  const [line, next] = [lines[index] as Line, lines[index + 1] as Line];
  if (line.cells || next.cells || next.startsItem || TYPED_RULE.test(line.text) || TYPED_RULE.test(next.text))
    return false;
  // Structure tags are read per page, so they cannot show that an item continues on the next page.
  // Tags that a program guessed may take "U. S." for a label, in the midst of a justified paragraph.
  const isMidParagraph =
    count > 1 && line.right > line.margin - 1 && Math.abs(line.left - next.left) < 1 && isUnfinished(line);
  if (line.page === next.page && (line.unit || next.unit) && !isMidParagraph) return line.unit === next.unit;
  const step = stepOf(line, next);
  const changesColumn = line.page !== next.page || step < 0 || next.left > line.margin;
  const isOpen = isUnfinished(line);
  const isTurn =
    TURN.test(next.text) || (next.number !== undefined && /^[QA] \p{Lu}/u.test(next.text) && next.left > line.left - 1);
  if (isTurn && (next.number !== undefined || !isOpen || !/^A\. /.test(next.text))) return false;
  if (!isSameSize(line, next) || (!changesColumn && step > WIDEST_STEP)) return false;
  const [before, afterNext] = [count > 1 ? lines[index - 1] : undefined, lines[index + 2]];
  const ownStep = before?.page === line.page && before.baseline < line.baseline ? stepOf(before, line) : undefined;
  const isWider = (usual: number): boolean =>
    !changesColumn && usual > 0.5 && step > usual * (line.isScanned ? 1.35 : 1.2);
  const isFull = fillsColumn(lines, index);
  if (isOpen && startsSmall(next))
    return isFull || (!changesColumn && step < 1.7) || CANNOT_END.test(line.text.slice(-8));
  if (ownStep !== undefined && isWider(ownStep)) return false;
  if (isOpen && CANNOT_END.test(line.text.slice(-8)) && (isFull || step < 1.7) && !NUMBERED.test(next.text))
    return true;
  if (line.size > bodySize * 1.2) return !changesColumn && step < 1.7 && (isOpen || isFull);
  if (line.isBold !== next.isBold && (count === 1 || !isOpen)) return false;
  if (
    !isFull ||
    (NUMBERED.test(next.text) && (!isOpen || /[;,]$|; (?:and|or)$/.test(line.text) || !readsAsProse(line)))
  )
    return false;
  const nextStep = afterNext && afterNext.page === next.page ? stepOf(next, afterNext) : 0;
  if (isOpen && changesColumn) {
    const indent =
      afterNext && nextStep > 0 && isRunOn(lines, index + 1) ? (next.left - afterNext.left) / next.size : 0;
    return (
      indent < 0.7 &&
      line.isBold === next.isBold &&
      (readsAsProse(line) || (before !== undefined && readsAsProse(before)))
    );
  }
  // The wide step may be the paragraph's own spacing, or the space after it.
  const isSpacing =
    step < 1.7 || ownStep !== undefined || [-2, -1, 1, 2].some((by) => isRunOn(lines, index + by, step));
  if (isOpen)
    return (
      isSpacing ||
      (readsAsProse(line) && !line.text.endsWith(";") && line.right > line.pageMargin - line.size * 6 && !line.isBold)
    );
  if (startsSmall(next)) return true;
  if (changesColumn) return false;
  if (!isSpacing || (ownStep === undefined && isWider(nextStep))) return false;
  // A first line may be indented, or hang out.
  const shift = (next.left - line.left) / next.size;
  return count > 1 ? Math.abs(shift) < 0.7 : shift < 0.7 || NUMBERED.test(line.text) || line.startsItem === true;
}

/** Whether a sentence plainly runs on from this line to the next, at about this step. */
function isRunOn(lines: Line[], index: number, step?: number): boolean {
  const [line, next] = [lines[index], lines[index + 1]];
  if (!line || !next || !isUnfinished(line) || !readsAsProse(line) || !fillsColumn(lines, index)) return false;
  return step === undefined || Math.abs(stepOf(line, next) - step) < 0.2;
}

/** Whether the next word would not have fitted on the line. */
function fillsColumn(lines: Line[], index: number): boolean {
  const [line, next] = [lines[index] as Line, lines[index + 1] as Line];
  const nearby = lines
    .slice(Math.max(0, index - 4), index + 5)
    .filter(
      (other) =>
        other.page === line.page &&
        !other.cells &&
        isSameSize(line, other) &&
        Math.abs(other.left - line.left) < line.size * 7,
    );
  // A block quotation has a margin of its own. A list of names has none, so only the page's counts.
  const block = nearby.filter((other) => Math.abs(other.left - line.left) < line.size);
  const own = block.length > 2 && block.some(startsSmall) ? block : nearby;
  const isWrapped = own.some(startsSmall);
  const least = isWrapped ? 0 : readsAsProse(line) || line.number !== undefined ? line.margin : line.pageMargin;
  const margin = Math.max(...own.map(({ right }) => right), line.left + line.size * (isWrapped ? 8 : 14), least);
  const firstWord = /^\p{Lo}{8}/u.test(next.text) ? 1 : next.text.indexOf(" ") + 1 || next.text.length;
  const needed = ((firstWord + 1) * widthOf(next)) / next.text.length;
  const isCentred =
    Math.abs(centreOf(line) - centreOf(next)) < line.size && Math.abs(line.left - next.left) > line.size;
  return line.right + needed * (isCentred ? 1.5 : 1) > margin - line.size * (isUnfinished(line) ? 2.5 : 1);
}

/** Mends a sentence that a caption, a table or a box of other type cut in two. What cut it moves out of the way. */
function rejoined(paragraphs: Line[][]): Line[][] {
  for (let at = 0; at < paragraphs.length; at++) {
    const paragraph = paragraphs[at] as Line[];
    const last = paragraph.at(-1) as Line;
    if (
      paragraph.length < 2 ||
      last.cells ||
      !isUnfinished(last) ||
      !paragraph.some(readsAsProse) ||
      last.right < last.margin - last.size * 6
    )
      continue;
    const ahead = paragraphs.slice(at + 1, at + 40);
    const skipped = ahead.findIndex(
      ([first = last]) =>
        !first.cells &&
        isSameSize(last, first) &&
        !CAPTION.test(first.text) &&
        (readsAsProse(first) || startsSmall(first)),
    );
    const rest = ahead[skipped];
    if (skipped < 1 || !rest?.[0] || !startsSmall(rest[0]) || rest[0].page > last.page + 1) continue;
    // Each stays on its own page: before the paragraph if the paragraph runs on to the next.
    const between = ahead.slice(0, skipped);
    const isEarlier = ([first = last]: Line[]): boolean => first.page < (rest.at(-1)?.page ?? 0);
    const earlier = between.filter(isEarlier);
    if (earlier.some(([first]) => first?.page !== paragraph[0]?.page)) continue;
    paragraphs.splice(
      at,
      skipped + 2,
      ...earlier,
      [...paragraph, ...rest],
      ...between.filter((each) => !isEarlier(each)),
    );
    at += earlier.length - 1;
  }
  return paragraphs;
}
