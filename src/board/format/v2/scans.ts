export const scans = `
-- Where the words of a PDF or picture lie on each page, counted from 1: see src/board/word-boxes.ts.
-- The offsets bound the page's words in the text. A footnote can make the ranges of two pages overlap.
CREATE TABLE word_boxes (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  page INTEGER NOT NULL,
  start_offset INTEGER NOT NULL,
  end_offset INTEGER NOT NULL,
  boxes BLOB NOT NULL,
  PRIMARY KEY (fodder_id, page)
);
`;
