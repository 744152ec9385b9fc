import { buildNameIndex } from "../../text/mentions.ts";
import { WITHHOLDS_NOTHING, type Withholder, withholderFor } from "../../text/withhold.ts";
import type { Corkboard } from "../corkboard.ts";
import { readCounter } from "../info.ts";
import { asNamed, nameIndexOf } from "../name-index.ts";
import { type NodeRow, SELECT_NODES, toNode } from "../node-list.ts";
import { type Database, PRIVATE_NODE_MARK } from "../sqlite.ts";

// Whatever leaves a board passes its withholder: results in operations/run.ts, requests in models/gate.ts, queries in
// search/privacy.ts, and files in export/selection.ts and viewer/viewer-data.ts. test/privacy.test.ts holds them to it.

const built = new WeakMap<Corkboard, { changes: number; withholder: Withholder }>();

function namedNodes(db: Database, condition: string): ReturnType<typeof asNamed>[] {
  return db.all<NodeRow>(`${SELECT_NODES} WHERE ${condition}`).map(toNode).map(asNamed);
}

/** For a process that has the database and no board. */
export function withholderOfDatabase(db: Database): Withholder {
  const hidden = namedNodes(db, "private = 1");
  if (hidden.length === 0) return WITHHOLDS_NOTHING;
  const all = namedNodes(db, "1");
  const index = buildNameIndex(all);
  const ids = new Set(db.column<string>("SELECT node_id FROM nodes WHERE private = 0"));
  return withholderFor(
    hidden,
    () => index,
    (id) => ids.has(id),
  );
}

/** What withholds the names that are private at this moment, also if another process has just made them so. */
export function withholderOf(board: Corkboard, includePrivate = false): Withholder {
  if (includePrivate) return WITHHOLDS_NOTHING;
  const changes = readCounter(board.db, "nameChanges");
  const known = built.get(board);
  if (known?.changes === changes) return known.withholder;
  const isPublicId = (id: string): boolean => board.db.value("SELECT private FROM nodes WHERE node_id = ?", id) === 0;
  const withholder = withholderFor(namedNodes(board.db, "private = 1"), () => nameIndexOf(board), isPublicId);
  built.set(board, { changes, withholder });
  return withholder;
}

/** Changes when a node or a source becomes private, or public again. */
export function privacyStamp(board: Corkboard): string {
  const sumOf = (table: string): string => `(SELECT count(*) || ':' || total(rowid) FROM ${table} WHERE private = 1)`;
  return board.db.value<string>(`SELECT ${sumOf("nodes")} || ' ' || ${sumOf("fodder")}`) ?? "";
}

/** From now on, this connection refuses to change the nodes that are private, whichever operation tries. */
export function protectPrivateNodes({ db }: Corkboard): void {
  if (!db.value("SELECT 1 FROM nodes WHERE private = 1 LIMIT 1")) return;
  const refuse = `BEGIN SELECT raise(ABORT, '${PRIVATE_NODE_MARK}'); END`;
  db.exec(`
    CREATE TEMP TABLE protected_nodes AS SELECT node_id FROM nodes WHERE private = 1;
    CREATE TEMP TRIGGER protect_node BEFORE UPDATE OF name, meta, private ON nodes
    WHEN old.node_id IN protected_nodes AND (new.name, new.meta, new.private) <> (old.name, old.meta, old.private) ${refuse};
    CREATE TEMP TRIGGER protect_aliases BEFORE INSERT ON aliases
    WHEN new.node_id IN protected_nodes AND new.origin <> 'source' ${refuse};`);
}
