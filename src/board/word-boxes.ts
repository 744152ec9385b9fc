import { NUMBERS_A_WORD, unpackWordBoxes, type WordBox } from "../read/layout/word-boxes.ts";
import type { Span } from "../text/span.ts";
import type { Corkboard } from "./corkboard.ts";

/** Keeps where each word lies, one array a page, as little-endian numbers. */
export function storeWordBoxes(board: Corkboard, fodderId: string, pages: Uint32Array[]): void {
  const sql = "INSERT INTO word_boxes (fodder_id, page, start_offset, end_offset, boxes) VALUES (?, ?, ?, ?, ?)";
  for (const [index, numbers] of pages.entries()) {
    if (numbers.length === 0) continue;
    const boxes = Buffer.alloc(numbers.byteLength);
    for (const [at, number] of numbers.entries()) boxes.writeUInt32LE(number, at * 4);
    // Words are in the order of the text.
    board.db.run(sql, fodderId, index + 1, numbers[0] ?? 0, numbers.at(1 - NUMBERS_A_WORD) ?? 0, boxes);
  }
}

/** All the words of each page that may hold some of a span. Pages are counted from 1. */
export function wordBoxesAround(board: Corkboard, fodderId: string, span: Span): { page: number; words: WordBox[] }[] {
  const sql =
    "SELECT page, boxes FROM word_boxes WHERE fodder_id = ? AND start_offset < ? AND end_offset > ? ORDER BY page";
  return board.db
    .all<{ page: number; boxes: Uint8Array }>(sql, fodderId, span.end, span.start)
    .map(({ page, boxes }) => {
      const bytes = Buffer.from(boxes);
      const numbers = Uint32Array.from({ length: bytes.length >> 2 }, (_, at) => bytes.readUInt32LE(at * 4));
      return { page, words: unpackWordBoxes(numbers) };
    });
}
