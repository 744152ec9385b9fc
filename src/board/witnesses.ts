import { areCopies } from "../text/copies.ts";
import type { Corkboard } from "./corkboard.ts";

// Boilerplate can put one hash in thousands of pages, so only this many sources are checked per hash.
const SOURCES_PER_HASH = 20;
const LIKELIEST_COPIES = 3;

/**
 * If the board has a copy of this text, returns its witness: the id shared by copies, which count as one independent
 * source. `hashes` is the text's fingerprint.
 */
export function witnessOfCopy(board: Corkboard, text: string, hashes: number[]): string | undefined {
  const shared = new Map<number, number>();
  const known = "SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM fingerprints WHERE hash = value)";
  const met = board.db.column<number>(known, JSON.stringify(hashes));
  if (met.length * 4 < hashes.length) return undefined;
  for (const hash of met) {
    const sql = `SELECT seq FROM fingerprints WHERE hash = ? LIMIT ${SOURCES_PER_HASH}`;
    for (const seq of board.db.column<number>(sql, hash)) shared.set(seq, (shared.get(seq) ?? 0) + 1);
  }
  const likely = [...shared].filter(([, count]) => count * 4 >= hashes.length).sort((a, b) => b[1] - a[1]);
  for (const [seq] of likely.slice(0, LIKELIEST_COPIES)) {
    const other = board.db.get<{ witness: string; text: string }>(
      "SELECT witness, text FROM fodder WHERE seq = ?",
      seq,
    );
    if (other && (other.text === text || areCopies(text, other.text))) return other.witness;
  }
  return undefined;
}

export function storeFingerprint(board: Corkboard, seq: number, hashes: number[]): void {
  const sql = "INSERT OR IGNORE INTO fingerprints (hash, seq) SELECT value, ? FROM json_each(?)";
  board.db.run(sql, seq, JSON.stringify(hashes));
}
