import { counter } from "../counter.ts";

const isGone = (id: string): string =>
  `${id} NOT IN (SELECT node_id FROM nodes) AND ${id} NOT IN (SELECT old_id FROM redirects)`;
const markUngrouped = (ids: string): string => `INSERT INTO ungrouped_candidates SELECT candidate_id FROM candidates
  WHERE candidate_id IN (${ids}) AND candidate_id NOT IN ungrouped_candidates;`;

/** A name that comes or goes can make those under its partner key ambiguous, or stop them being so. */
function regroupAroundKeys(table: string, event: "INSERT" | "DELETE"): string {
  const key = `${event === "INSERT" ? "new" : "old"}.key`;
  const stem = `substr(${key}, 1, length(${key}) - 1)`;
  const partner = `CASE substr(${key}, -1) WHEN '<' THEN ${stem} || '>' WHEN '>' THEN ${stem} || '<' ELSE ${key} END`;
  return `CREATE TRIGGER ${table}_${event.toLowerCase()} AFTER ${event} ON ${table}
    WHEN EXISTS (SELECT 1 FROM candidate_members) BEGIN
    ${markUngrouped(`SELECT candidate_id FROM candidate_keys WHERE key = ${partner} LIMIT 50`)} END;`;
}

const regroupLinked = markUngrouped("SELECT leader_id FROM candidate_links WHERE node_id = old.node_id");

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
${counter("aliasQuestions", "alias_questions")}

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

-- The groups of open candidates, each under its leader. Counts are negated, so that the best come first in the index.
-- A group has one rank for those who see private things, and another for those who do not.
CREATE TABLE candidate_members (
  candidate_id TEXT PRIMARY KEY REFERENCES candidates ON DELETE CASCADE,
  leader_id TEXT NOT NULL REFERENCES candidates ON DELETE CASCADE
) WITHOUT ROWID;
CREATE INDEX candidate_members_by_leader ON candidate_members (leader_id);
CREATE TABLE candidate_ranks (
  leader_id TEXT NOT NULL REFERENCES candidate_members ON DELETE CASCADE,
  with_private INTEGER NOT NULL,
  by_sources INTEGER NOT NULL,
  by_links INTEGER NOT NULL,
  by_mentions INTEGER NOT NULL,
  PRIMARY KEY (leader_id, with_private)
) WITHOUT ROWID;
CREATE INDEX candidate_ranks_in_order ON candidate_ranks (with_private, by_sources, by_links, by_mentions, leader_id);
CREATE TABLE candidate_links (
  leader_id TEXT NOT NULL REFERENCES candidate_members ON DELETE CASCADE,
  node_id TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  PRIMARY KEY (leader_id, node_id)
) WITHOUT ROWID;
CREATE INDEX candidate_links_by_node ON candidate_links (node_id);

CREATE TABLE ungrouped_candidates (candidate_id TEXT PRIMARY KEY REFERENCES candidates ON DELETE CASCADE) WITHOUT ROWID;
CREATE TRIGGER unkeyed_to_group AFTER INSERT ON unkeyed_candidates BEGIN ${markUngrouped("new.candidate_id")} END;
CREATE TRIGGER member_removed BEFORE DELETE ON candidates BEGIN
  ${markUngrouped(`SELECT mate.candidate_id FROM candidate_members own JOIN candidate_members mate USING (leader_id)
    WHERE own.candidate_id = old.candidate_id`)}
END;
CREATE TRIGGER sighting_to_rank AFTER INSERT ON sightings BEGIN ${markUngrouped("new.candidate_id")} END;
CREATE TRIGGER sighting_to_rank_again AFTER UPDATE ON sightings BEGIN ${markUngrouped("new.candidate_id")} END;
CREATE TRIGGER sighting_not_to_rank AFTER DELETE ON sightings BEGIN ${markUngrouped("old.candidate_id")} END;
CREATE TRIGGER source_to_rank AFTER UPDATE OF private, witness ON fodder BEGIN
  ${markUngrouped("SELECT candidate_id FROM sightings WHERE fodder_id = new.fodder_id")}
END;
CREATE TRIGGER link_to_rank AFTER UPDATE OF private, borrowed ON nodes BEGIN ${regroupLinked} END;
CREATE TRIGGER link_not_to_rank BEFORE DELETE ON nodes BEGIN ${regroupLinked} END;
${regroupAroundKeys("candidate_keys", "INSERT")}
${regroupAroundKeys("candidate_keys", "DELETE")}
${regroupAroundKeys("node_keys", "INSERT")}
${regroupAroundKeys("node_keys", "DELETE")}

-- rank is the score, negated.
CREATE TABLE duplicates (
  node_a TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  node_b TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  rank REAL NOT NULL,
  reason TEXT NOT NULL,
  PRIMARY KEY (node_a, node_b)
) WITHOUT ROWID;
CREATE INDEX duplicates_in_order ON duplicates (rank, node_a, node_b);
CREATE INDEX duplicates_reversed ON duplicates (node_b);
${counter("possibleDuplicates", "duplicates")}
CREATE TRIGGER duplicate_refuted AFTER INSERT ON distinct_nodes BEGIN
  DELETE FROM duplicates WHERE node_a = new.node_a AND node_b = new.node_b;
END;
`;
