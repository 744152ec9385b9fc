import type { Corkboard } from "../corkboard.ts";

type Pin = [nodeId: string, at: [x: number, y: number]];

/** Changes to an arrangement, by node id. */
export interface Rearrangement {
  pin?: Pin[];
  unpin?: string[];
  hide?: string[];
  show?: string[];
}

export function readArrangement(board: Corkboard, includePrivate: boolean): { pins: Pin[]; hidden: string[] } {
  const rows = board.db.all<{ node_id: string; x: number | null; y: number | null; hidden: number }>(
    "SELECT node_id, x, y, hidden FROM arranged_nodes JOIN nodes USING (node_id) WHERE private <= ? ORDER BY node_id",
    Number(includePrivate),
  );
  return {
    pins: rows.flatMap(({ node_id, x, y }): Pin[] => (x === null || y === null ? [] : [[node_id, [x, y]]])),
    hidden: rows.flatMap(({ node_id, hidden }) => (hidden ? [node_id] : [])),
  };
}

export function rearrange({ db }: Corkboard, { pin = [], unpin = [], hide = [], show = [] }: Rearrangement): void {
  db.write(() => {
    for (const nodeId of unpin) db.run("UPDATE arranged_nodes SET x = NULL, y = NULL WHERE node_id = ?", nodeId);
    for (const nodeId of show) db.run("UPDATE arranged_nodes SET hidden = 0 WHERE node_id = ?", nodeId);
    for (const [nodeId, [x, y]] of pin) {
      const sql = "INSERT INTO arranged_nodes (node_id, x, y) VALUES (?, ?, ?)";
      db.run(`${sql} ON CONFLICT DO UPDATE SET x = excluded.x, y = excluded.y`, nodeId, x, y);
    }
    for (const nodeId of hide) {
      db.run("INSERT INTO arranged_nodes (node_id, hidden) VALUES (?, 1) ON CONFLICT DO UPDATE SET hidden = 1", nodeId);
    }
    db.run("DELETE FROM arranged_nodes WHERE x IS NULL AND NOT hidden");
  });
}
