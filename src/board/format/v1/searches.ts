export const searches = `
-- The pages that a search for one node (node_b is '') or for a pair (node_a < node_b) turned up.
CREATE TABLE search_hits (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  node_a TEXT NOT NULL,
  node_b TEXT NOT NULL,
  PRIMARY KEY (fodder_id, node_a, node_b)
) WITHOUT ROWID;
CREATE INDEX search_hits_by_pair ON search_hits (node_a, node_b);
`;
