export const figure = `
-- How a person has arranged the graph. x and y are in per cent of its frame, and null unless the node is pinned.
CREATE TABLE arranged_nodes (
  node_id TEXT PRIMARY KEY REFERENCES nodes ON DELETE CASCADE,
  x REAL CHECK (x BETWEEN 0 AND 100),
  y REAL CHECK (y BETWEEN 0 AND 100),
  hidden INTEGER NOT NULL DEFAULT 0
);
`;
