import { tally } from "../tally.ts";

const isGone = (id: string): string =>
  `${id} NOT IN (SELECT node_id FROM nodes) AND ${id} NOT IN (SELECT old_id FROM redirects)`;
const markUnkeyed = (what: string): string =>
  `INSERT INTO unkeyed_${what}s SELECT new.${what}_id WHERE new.${what}_id NOT IN unkeyed_${what}s;`;

export const identity = `
-- Aliases that someone took away, so that no look-up brings them back.
CREATE TABLE removed_aliases (node_id TEXT NOT NULL, folded TEXT NOT NULL, PRIMARY KEY (node_id, folded)) WITHOUT ROWID;

-- Nodes whose name fits several items of Wikidata.
CREATE TABLE alias_questions (
  node_id TEXT PRIMARY KEY REFERENCES nodes ON DELETE CASCADE,
  choices TEXT NOT NULL
) WITHOUT ROWID;
${tally("aliasQuestions", "alias_questions")}

-- Nodes that someone said are not one, with node_a < node_b. A merged node keeps its rows.
CREATE TABLE distinct_nodes (node_a TEXT NOT NULL, node_b TEXT NOT NULL, PRIMARY KEY (node_a, node_b)) WITHOUT ROWID;
CREATE INDEX distinct_nodes_reversed ON distinct_nodes (node_b);
CREATE TRIGGER node_no_longer_distinct AFTER DELETE ON nodes WHEN old.node_id NOT IN (SELECT old_id FROM redirects) BEGIN
  DELETE FROM distinct_nodes WHERE ${isGone("node_a")} OR ${isGone("node_b")};
END;

-- The rest is derived. Only names that share a key are ever compared.
CREATE TABLE node_keys (
  key TEXT NOT NULL,
  node_id TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  PRIMARY KEY (key, node_id)
) WITHOUT ROWID;
CREATE INDEX node_keys_by_node ON node_keys (node_id);
CREATE TABLE candidate_keys (
  key TEXT NOT NULL,
  candidate_id TEXT NOT NULL REFERENCES candidates ON DELETE CASCADE,
  PRIMARY KEY (key, candidate_id)
) WITHOUT ROWID;
CREATE INDEX candidate_keys_by_candidate ON candidate_keys (candidate_id);

CREATE TABLE unkeyed_nodes (node_id TEXT PRIMARY KEY REFERENCES nodes ON DELETE CASCADE) WITHOUT ROWID;
CREATE TRIGGER node_to_key AFTER INSERT ON nodes BEGIN ${markUnkeyed("node")} END;
CREATE TRIGGER node_to_key_again AFTER UPDATE OF name, meta, qid, alias_count ON nodes BEGIN ${markUnkeyed("node")} END;
CREATE TABLE unkeyed_candidates (candidate_id TEXT PRIMARY KEY REFERENCES candidates ON DELETE CASCADE) WITHOUT ROWID;
CREATE TRIGGER candidate_to_key AFTER INSERT ON candidates BEGIN ${markUnkeyed("candidate")} END;
CREATE TRIGGER candidate_to_key_again AFTER UPDATE OF kind, status ON candidates
WHEN new.kind IS NOT old.kind OR new.status <> old.status BEGIN ${markUnkeyed("candidate")} END;

CREATE TABLE duplicates (
  node_a TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  node_b TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  score REAL NOT NULL,
  reason TEXT NOT NULL,
  PRIMARY KEY (node_a, node_b)
) WITHOUT ROWID;
CREATE INDEX duplicates_reversed ON duplicates (node_b);
${tally("possibleDuplicates", "duplicates")}
CREATE TRIGGER duplicate_refuted AFTER INSERT ON distinct_nodes BEGIN
  DELETE FROM duplicates WHERE node_a = new.node_a AND node_b = new.node_b;
END;
`;
