const reindexQuoting =
  "INSERT OR IGNORE INTO unindexed (fodder_id) SELECT fodder_id FROM quoted_sources WHERE original_id = old.fodder_id AND fodder_id <> old.fodder_id;";

export const splits = `
-- In this source, a name that fits node_id means meant_id. A merged node keeps its rows.
CREATE TABLE split_sources (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  node_id TEXT NOT NULL,
  meant_id TEXT NOT NULL,
  PRIMARY KEY (fodder_id, node_id)
) WITHOUT ROWID;
CREATE TRIGGER split_node_removed AFTER DELETE ON nodes WHEN old.node_id NOT IN (SELECT old_id FROM redirects) BEGIN
  DELETE FROM split_sources WHERE old.node_id IN (node_id, meant_id);
END;

-- Derived: a source whose quoted words are read in another, and must be read again if that one goes or turns private.
CREATE TABLE quoted_sources (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  original_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  PRIMARY KEY (fodder_id, original_id)
) WITHOUT ROWID;
CREATE INDEX quoted_sources_by_original ON quoted_sources (original_id);
CREATE TRIGGER original_removed BEFORE DELETE ON fodder BEGIN ${reindexQuoting} END;
CREATE TRIGGER original_hidden AFTER UPDATE OF private ON fodder WHEN new.private > old.private BEGIN ${reindexQuoting} END;
`;
