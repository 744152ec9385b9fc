import { counter } from "../counter.ts";

export const nodes = `
-- borrowed says what a node holds only because others are merged into it.
CREATE TABLE nodes (
  node_id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  folded TEXT NOT NULL,
  meta TEXT NOT NULL DEFAULT '{}',
  private INTEGER NOT NULL DEFAULT 0,
  qid TEXT,
  alias_count INTEGER NOT NULL DEFAULT 0,
  aliases_checked_at TEXT,
  indexed INTEGER NOT NULL DEFAULT 0,
  created_at TEXT NOT NULL,
  borrowed TEXT
);
CREATE INDEX nodes_by_name ON nodes (folded);
CREATE INDEX nodes_unindexed ON nodes (node_id) WHERE indexed = 0;
CREATE INDEX nodes_private ON nodes (node_id) WHERE private = 1;
CREATE INDEX nodes_missing_aliases ON nodes (node_id)
  WHERE alias_count = 0 AND aliases_checked_at IS NULL AND private = 0;
${counter("nodes", "nodes")}
${counter("nodesMissingAliases", "nodes", "row.alias_count = 0 AND row.aliases_checked_at IS NULL AND row.private = 0")}

CREATE TABLE aliases (
  node_id TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  alias TEXT NOT NULL,
  folded TEXT NOT NULL,
  origin TEXT NOT NULL,
  UNIQUE (node_id, alias)
);
CREATE INDEX aliases_by_name ON aliases (folded);

-- A node that was merged into another. record is the node as it was, for when the merge is undone.
CREATE TABLE redirects (old_id TEXT PRIMARY KEY, node_id TEXT NOT NULL, record TEXT NOT NULL, merged_at TEXT NOT NULL);
CREATE INDEX redirects_by_node ON redirects (node_id);

-- Any change of names marks the node for the mention index, and tells other processes to rebuild their matcher.
INSERT INTO tallies VALUES ('nameChanges', 0);
CREATE TRIGGER alias_added AFTER INSERT ON aliases BEGIN
  UPDATE nodes SET alias_count = alias_count + 1, indexed = 0 WHERE node_id = new.node_id;
END;
CREATE TRIGGER alias_removed AFTER DELETE ON aliases BEGIN
  UPDATE nodes SET alias_count = alias_count - 1, indexed = 0 WHERE node_id = old.node_id;
END;
CREATE TRIGGER node_added AFTER INSERT ON nodes BEGIN
  UPDATE tallies SET n = n + 1 WHERE name = 'nameChanges';
END;
CREATE TRIGGER node_changed AFTER UPDATE OF name, meta, private, alias_count ON nodes BEGIN
  UPDATE tallies SET n = n + 1 WHERE name = 'nameChanges';
  UPDATE nodes SET indexed = 0 WHERE node_id = new.node_id;
END;
CREATE TRIGGER node_removed BEFORE DELETE ON nodes BEGIN
  UPDATE tallies SET n = n + 1 WHERE name = 'nameChanges';
  INSERT OR IGNORE INTO unindexed SELECT fodder_id FROM mentions WHERE node_id = old.node_id;
END;

CREATE TABLE candidates (
  candidate_id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  folded TEXT NOT NULL UNIQUE,
  kind TEXT,
  mention_count INTEGER NOT NULL DEFAULT 0,
  status TEXT NOT NULL DEFAULT 'open' CHECK (status IN ('open', 'promoted', 'rejected')),
  node_id TEXT,
  created_at TEXT NOT NULL
);
CREATE INDEX candidates_open ON candidates (mention_count DESC, candidate_id) WHERE status = 'open';
${counter("candidates", "candidates")}
${counter("unpromotedCandidates", "candidates", "row.status = 'open'")}

-- One row a mention. near_node_ids are the nodes named in the same passage.
CREATE TABLE sightings (
  candidate_id TEXT NOT NULL REFERENCES candidates ON DELETE CASCADE,
  fodder_id TEXT REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  start INTEGER,
  "end" INTEGER,
  quote TEXT,
  near_node_ids TEXT NOT NULL DEFAULT '[]',
  UNIQUE (candidate_id, fodder_id, start)
);
CREATE INDEX sightings_by_fodder ON sightings (fodder_id);
CREATE TRIGGER sighting_added AFTER INSERT ON sightings BEGIN
  UPDATE candidates SET mention_count = mention_count + 1 WHERE candidate_id = new.candidate_id;
END;
CREATE TRIGGER sighting_removed AFTER DELETE ON sightings BEGIN
  UPDATE candidates SET mention_count = mention_count - 1 WHERE candidate_id = old.candidate_id;
END;
`;
