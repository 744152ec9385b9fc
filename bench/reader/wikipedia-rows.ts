import { JSDOM, VirtualConsole } from "jsdom";

const letters = (text: string): string => text.normalize("NFC").replace(/[^\p{L}\p{N}]+/gu, "");

/** The cells of each row of a page's tables and infoboxes, as jsdom sees them, without footnote marks. */
export function rowsOf(bytes: Uint8Array): string[][] {
  const { document } = new JSDOM(Buffer.from(bytes).toString(), { virtualConsole: new VirtualConsole() }).window;
  for (const unseen of document.querySelectorAll('style, sup, .sortkey, [style*="display:none"]:not(tr)'))
    unseen.remove();
  return [...document.querySelectorAll<HTMLTableRowElement>("table.wikitable tr, table.infobox tr")]
    .map((row) => [...row.cells].map((cell) => letters(cell.textContent ?? "")).filter(Boolean))
    .filter((cells) => cells.length > 0);
}

/** A row is kept if all its cells are. With `onOneLine`, they must also stand together. */
export function countKept(rows: string[][], text: string, onOneLine: boolean): number {
  const lines = (onOneLine ? text.split("\n") : [text]).map(letters);
  return rows.filter((cells) => lines.some((line) => cells.every((cell) => line.includes(cell)))).length;
}
