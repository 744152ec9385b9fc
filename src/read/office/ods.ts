import { checkCount, LIMITS } from "../limits.ts";
import { type Attribute, walkXml } from "../xml.ts";
import type { Sheet } from "./sheets.ts";

const repeats = (attribute: Attribute, what: string): number =>
  Math.max(1, Number.parseInt(attribute(`number-${what}-repeated`) ?? "", 10) || 1);

/** The sheets of an ODS file's content.xml, with each cell as it is shown. */
export function readOdsSheets(xml: Uint8Array | undefined): Sheet[] {
  const sheets: Sheet[] = [];
  let cells: string[] = [];
  let text = "";
  let [number, column, rowRepeats, cellRepeats, count] = [1, 0, 1, 1, 0];
  let [inParagraph, inComment] = [false, false];
  const spend = (more: number): void => {
    count += more;
    checkCount(count, LIMITS.lines, "cells");
  };
  walkXml(xml, {
    open(tag, attribute): void {
      inComment ||= tag === "annotation";
      inParagraph ||= tag === "p";
      if (tag === "table") {
        sheets.push({ name: attribute("name") ?? "", rows: [] });
        number = 1;
      } else if (tag === "table-row") [cells, column, rowRepeats] = [[], 0, repeats(attribute, "rows")];
      else if (tag.endsWith("table-cell")) [text, cellRepeats] = ["", repeats(attribute, "columns")];
      else if (text && /^(?:p|s|tab|line-break)$/.test(tag)) text += " ";
    },
    text(part): void {
      if (inParagraph && !inComment) text += part;
    },
    close(tag): void {
      inComment &&= tag !== "annotation";
      inParagraph &&= tag !== "p";
      if (tag.endsWith("table-cell")) {
        // Empty cells and rows are repeated to the edge of the sheet, so only filled ones are written out.
        if (text) spend(column + cellRepeats - cells.length);
        while (text && cells.length < column + cellRepeats) cells.push(cells.length < column ? "" : text);
        column += cellRepeats;
      } else if (tag === "table-row") {
        spend(cells.length * (rowRepeats - 1));
        for (let more = 0; cells.length > 0 && more < rowRepeats; more++) {
          sheets.at(-1)?.rows.push({ number: number + more, cells });
        }
        number += rowRepeats;
      }
    },
  });
  return sheets;
}
