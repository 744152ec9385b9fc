import { counter } from "../counter.ts";

const named = (...endings: string[]): string => endings.map((ending) => `url LIKE '%.${ending}'`).join(" OR ");

/** Sources of the first reader that a later one reads better, if they are the newest version of their URL. */
const queueToReread = (condition: string): string => `
  INSERT OR IGNORE INTO sources_to_reread (fodder_id, reason) SELECT fodder_id, reason FROM (
    SELECT fodder_id, CASE
      WHEN page_starts IS NOT NULL THEN 'pdf'
      WHEN ${named("docx")} OR content_type LIKE '%wordprocessingml%' THEN 'docx'
      WHEN ${named("eml", "mbox", "mht", "mhtml")} OR content_type LIKE 'message/%'
        OR substr(text, 1, 2000) LIKE '%Message-ID: <%' OR substr(text, 1, 2000) LIKE '%MIME-Version: 1.0%' THEN 'mail'
      WHEN ${named("srt", "vtt")} THEN 'subtitles'
      WHEN ${named("csv", "tsv")} OR content_type LIKE 'text/csv%' THEN 'table'
      WHEN url LIKE 'http%forum%' OR url LIKE 'http%/thread%' OR url LIKE 'http%viewtopic%' OR url LIKE 'http%transcript%'
        THEN 'speakers'
    END AS reason FROM fodder
    WHERE ${condition} AND reader_version = '1' AND NOT EXISTS (
      SELECT 1 FROM fodder newer WHERE newer.url = fodder.url AND newer.version > fodder.version AND newer.status = 'ok')
  ) WHERE reason IS NOT NULL;`;

const sourceStored = `
  DELETE FROM sources_to_reread
  WHERE fodder_id IN (SELECT fodder_id FROM fodder WHERE url = new.url AND version <= new.version);
  ${queueToReread("seq = new.seq")}`;
const mayChangeQueue = "new.status = 'ok' AND (new.reader_version = '1' OR new.version > 1)";

export const documents = `
-- Tells two files of one name apart. place is a hash of the file's path from the board's folder.
CREATE TABLE file_origins (
  fodder_id TEXT PRIMARY KEY REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  place TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX file_origins_by_place ON file_origins (place);

-- Files that ingest left out, or read with a warning. Only a doubtful one has a source.
-- given is the place of the file or folder that was named to ingest.
CREATE TABLE file_problems (
  seq INTEGER PRIMARY KEY,
  place TEXT NOT NULL UNIQUE,
  given TEXT NOT NULL,
  path TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('skipped', 'failed', 'doubtful')),
  reason TEXT NOT NULL,
  private INTEGER NOT NULL,
  fodder_id TEXT REFERENCES fodder (fodder_id) ON DELETE CASCADE
);
CREATE INDEX file_problems_by_given ON file_problems (given);
CREATE INDEX file_problems_by_source ON file_problems (fodder_id);
${counter("filesNotRead", "file_problems")}

-- Derived.
CREATE TABLE sources_to_reread (
  fodder_id TEXT PRIMARY KEY REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  reason TEXT NOT NULL
) WITHOUT ROWID;
${queueToReread("1")}
${counter("sourcesToReread", "sources_to_reread")}
CREATE TRIGGER source_to_reread AFTER INSERT ON fodder WHEN ${mayChangeQueue} BEGIN ${sourceStored} END;
CREATE TRIGGER source_reread AFTER UPDATE OF reader_version ON fodder
WHEN ${mayChangeQueue} OR old.reader_version = '1' BEGIN ${sourceStored} END;
`;
