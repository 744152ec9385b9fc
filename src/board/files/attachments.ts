// An attachment's address is that of its message, a slash and its name. "0" is the character after the slash.
import type { Corkboard } from "../corkboard.ts";

interface Related {
  fodderId: string;
  url: string;
  private: number;
}

const SELECT = "SELECT fodder_id AS fodderId, url, private FROM fodder";

/** The sources that were inside this one, at any depth. */
export function attachmentsOf(board: Corkboard, url: string): Related[] {
  if (!url.startsWith("file:")) return [];
  return board.db.all(`${SELECT} WHERE url > ? AND url < ? ORDER BY seq`, `${url}/`, `${url}0`);
}

/** The messages whose raw bytes hold this source. */
export function carriersOf(board: Corkboard, url: string): Related[] {
  if (!url.startsWith("file:")) return [];
  const above = [...url.matchAll(/\//g)].map(({ index }) => url.slice(0, index));
  return board.db.all(`${SELECT} WHERE url IN (SELECT value FROM json_each(?)) ORDER BY seq`, JSON.stringify(above));
}

/** Hides the names of a message's attachments that could not be read. */
export function hideUnreadAttachments(board: Corkboard, url: string): void {
  const path = url.replace(/^file:/, "");
  board.db.run("UPDATE file_problems SET private = 1 WHERE path > ? AND path < ?", `${path}/`, `${path}0`);
}
