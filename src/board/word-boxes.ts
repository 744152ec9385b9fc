import type { Corkboard } from "./corkboard.ts";

/** Keeps where each word lies, one array a page, as little-endian numbers. `src/read/layout/word-boxes.ts` packs them. */
export function storeWordBoxes(board: Corkboard, fodderId: string, pages: Uint32Array[]): void {
  for (const [index, numbers] of pages.entries()) {
    if (numbers.length === 0) continue;
    const boxes = Buffer.alloc(numbers.byteLength);
    for (const [at, number] of numbers.entries()) boxes.writeUInt32LE(number, at * 4);
    board.db.run("INSERT INTO word_boxes (fodder_id, page, boxes) VALUES (?, ?, ?)", fodderId, index + 1, boxes);
  }
}

export function wordBoxesOf(board: Corkboard, fodderId: string, page: number): Uint32Array {
  const sql = "SELECT boxes FROM word_boxes WHERE fodder_id = ? AND page = ?";
  const boxes = Buffer.from(board.db.value<Uint8Array>(sql, fodderId, page) ?? []);
  return Uint32Array.from({ length: boxes.length >> 2 }, (_, at) => boxes.readUInt32LE(at * 4));
}
