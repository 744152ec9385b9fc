import type { Corkboard } from "../corkboard.ts";

/** A source that was read from bytes which are now met again. */
export interface EarlierReading {
  fodderId: string;
  witness: string;
  readerVersion: string | null;
  fetchedAt: string;
  title: string;
  text: string;
}

/** Whether the board has nothing from this place, at this URL or of these bytes. One query then does for four. */
export function isNewFile(board: Corkboard, place: string, url: string, hash: string): boolean {
  const sql = `SELECT EXISTS (SELECT 1 FROM file_origins WHERE place = ?) OR EXISTS (SELECT 1 FROM fodder WHERE url = ?)
    OR EXISTS (SELECT 1 FROM fodder WHERE sha256 = ?) AS known`;
  return board.db.value(sql, place, url, hash) === 0;
}

export function urlOfPlace(board: Corkboard, place: string): string | undefined {
  return board.db.value("SELECT url FROM file_origins JOIN fodder USING (fodder_id) WHERE place = ? LIMIT 1", place);
}

export function placeOfSource(board: Corkboard, fodderId: string): string | undefined {
  return board.db.value("SELECT place FROM file_origins WHERE fodder_id = ?", fodderId);
}

export function recordPlace(board: Corkboard, fodderId: string, place: string): void {
  board.db.run("INSERT OR IGNORE INTO file_origins (fodder_id, place) VALUES (?, ?)", fodderId, place);
}

/** Whether a URL belongs to another file. Where the board does not know which file it came from, the name decides. */
export function isTakenByOther(board: Corkboard, url: string, hash: string): boolean {
  const sql = "SELECT sha256, place FROM fodder LEFT JOIN file_origins USING (fodder_id) WHERE url = ?";
  const versions = board.db.all<{ sha256: string | null; place: string | null }>(sql, url);
  return versions.some(({ place }) => place !== null) && versions.every(({ sha256 }) => sha256 !== hash);
}

export function hasText(board: Corkboard, url: string, text: string): boolean {
  return board.db.value("SELECT text = ? FROM fodder WHERE url = ? ORDER BY version DESC LIMIT 1", text, url) === 1;
}

/** Whether a private source has this URL, or was read from the bytes that have this hash. */
export function isPrivateFile(board: Corkboard, url: string, hash: string): boolean {
  const sql = `SELECT EXISTS (SELECT 1 FROM fodder INDEXED BY fodder_by_bytes WHERE sha256 = ? AND private = 1)
    OR EXISTS (SELECT 1 FROM fodder WHERE url = ? AND +private = 1)`;
  return board.db.value(sql, hash, url) === 1;
}

export function earlierReading(board: Corkboard, url: string, hash: string): EarlierReading | undefined {
  return board.db.get(
    `SELECT fodder_id AS fodderId, witness, reader_version AS readerVersion, fetched_at AS fetchedAt, title, text
     FROM fodder WHERE url = ? AND +sha256 = ? ORDER BY version DESC LIMIT 1`,
    ...[url, hash],
  );
}
