import type { Box } from "../../ocr/raster.ts";
import { isUpright } from "./cells.ts";
import type { Line } from "./line.ts";
import { overlapAcross, usualSize, widthOf } from "./word.ts";

const TYPED_RULE = /^[-—–_]{5,}$/;
const LABEL = /^(\d{1,3}|[*∗†‡]{1,3})[.)]?(?: |(?<=\D)|(?=\p{Lu}))/u;

/** The mark that a note starts with. */
export function labelOf(line: Line): string | undefined {
  return line.label ?? LABEL.exec(line.text)?.[1];
}

/** Parts the columns of a page into its body and the notes at its foot. `bodySize` is that of the pages so far. */
export function withoutNotes(
  columns: Line[][],
  rules: Box[],
  pageHeight: number,
  bodySize: number,
): { body: Line[]; notes: Line[] } {
  const all = columns.flat();
  const references = new Set(all.flatMap((line) => line.references ?? []));
  const [body, notes]: [Line[][], Line[][]] = [[], []];
  for (const lines of columns) {
    const own = new Set(lines);
    const others = all.filter((line) => !own.has(line));
    const start = lines.findIndex((line, at) => {
      const above =
        lines[at - 1] ?? others.findLast((other) => other.bottom < line.top && overlapAcross(other, line) > 0);
      if (!above || line.cells) return false;
      const isTypedRule = TYPED_RULE.test(line.text) && widthOf(line) < (line.margin - line.left) * 0.6;
      const first = isTypedRule ? lines[at + 1] : line;
      const gap = (line.baseline - above.baseline) / line.size;
      if (!first || (gap < 1.35 && !isTypedRule)) return false;
      const isRuled = isTypedRule || rules.some((rule) => isSeparator(rule, above, line));
      const isLow = line.top > pageHeight * 0.5;
      const isCalled = references.has(labelOf(first) ?? "");
      if (!isRuled && !isLow && !isCalled) return false;
      const rest = lines.slice(isTypedRule ? at + 1 : at);
      const textSize = Math.max(usualSize(at > 0 ? lines.slice(0, at) : [above]), at < 4 ? bodySize : 0);
      const smallest = textSize * (line.isScanned ? 0.87 : 0.94);
      const isSmall =
        usualSize(rest) < smallest &&
        (line.isScanned ? first.size < smallest : rest.every(({ size, text }) => size < smallest || text.length < 5));
      const isLast = !others.some(
        (other) =>
          other.top > line.bottom && overlapAcross(other, line) > 0 && other.size >= smallest && other.text.length > 30,
      );
      // Briefs set their notes in the size of the text, but closer.
      const isCloser = isRuled && rest.length > 1 && at > 1 && stepOf(rest, 0) < stepOf(lines, at - 2) * 0.7;
      return (
        isLast &&
        (isSmall
          ? isRuled || isCalled || labelOf(first) !== undefined || gap > 2
          : (first.label !== undefined && (isRuled || isCalled)) || isCloser)
      );
    });
    body.push(start < 0 ? lines : lines.slice(0, start));
    if (start >= 0) notes.push(lines.slice(start).filter(({ text }) => !TYPED_RULE.test(text)));
  }
  return { body: body.flat(), notes: notes.flat() };
}

function stepOf(lines: Line[], at: number): number {
  return (lines[at + 1]?.baseline ?? 0) - (lines[at]?.baseline ?? 0);
}

/** The short line that a word processor draws over the notes. An underline lies closer to the words above. */
function isSeparator(rule: Box, above: Line, line: Line): boolean {
  const isBetween = rule.top > above.baseline + above.size * 0.4 && rule.bottom < line.baseline - line.size * 0.5;
  const isNear =
    line.top - rule.bottom < line.size * 2 &&
    rule.left < line.left + line.size &&
    rule.left > line.left - line.size * 6;
  return (
    !isUpright(rule) &&
    isBetween &&
    isNear &&
    widthOf(rule) > 30 &&
    widthOf(rule) < Math.max(150, (line.margin - rule.left) * 0.5)
  );
}
