export const names = `
-- Derived: the sources in which the tagger has looked for new names. A second look would add nothing.
CREATE TABLE name_scans (fodder_id TEXT PRIMARY KEY REFERENCES fodder (fodder_id) ON DELETE CASCADE) WITHOUT ROWID;

-- How often and how closely the source names the two. It is worked out when a source is indexed.
ALTER TABLE co_mentions ADD COLUMN closeness REAL NOT NULL DEFAULT 0;
CREATE INDEX co_mentions_by_pair ON co_mentions (node_a, node_b);
INSERT OR IGNORE INTO unindexed (fodder_id) SELECT DISTINCT fodder_id FROM co_mentions;
`;
