export const sources = `
-- structure is what the reader knew besides the words: see src/text/structure.ts.
CREATE TABLE fodder_structure (
  fodder_id TEXT PRIMARY KEY REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  structure TEXT NOT NULL
);

-- A new column lies behind the text, where it is slow to read, so lists take it from the index.
ALTER TABLE fodder ADD COLUMN publisher TEXT;
CREATE INDEX fodder_publishers ON fodder (seq, publisher) WHERE publisher IS NOT NULL;
CREATE INDEX fodder_by_language ON fodder (language);
`;
