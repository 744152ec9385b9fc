export const sources = `
-- structure is what the reader knew besides the words: see src/text/structure.ts.
CREATE TABLE fodder_structure (
  fodder_id TEXT PRIMARY KEY REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  structure TEXT NOT NULL
);
`;
