import { counter } from "../counter.ts";

export const fodder = `
-- One row for each version of a URL's text. Sources that share a witness are copies or versions of one text.
-- The text comes last, so that reading the other columns does not page through it.
CREATE TABLE fodder (
  seq INTEGER PRIMARY KEY AUTOINCREMENT,
  fodder_id TEXT NOT NULL UNIQUE,
  url TEXT NOT NULL,
  version INTEGER NOT NULL DEFAULT 1,
  status TEXT NOT NULL CHECK (status IN ('pending', 'ok', 'blocked', 'failed')),
  private INTEGER NOT NULL DEFAULT 0,
  witness TEXT,
  title TEXT NOT NULL DEFAULT '',
  author TEXT,
  published_at TEXT,
  language TEXT,
  via TEXT,
  fetched_at TEXT,
  final_url TEXT,
  snapshot_url TEXT,
  snapshot_at TEXT,
  reason TEXT,
  attempts INTEGER NOT NULL DEFAULT 0,
  retry_at TEXT,
  content_type TEXT,
  sha256 TEXT,
  text_sha256 TEXT,
  reader_version TEXT,
  created_at TEXT NOT NULL,
  page_starts TEXT,
  text TEXT,
  UNIQUE (url, version)
);
CREATE INDEX fodder_by_status ON fodder (status, seq);
CREATE INDEX fodder_by_witness ON fodder (witness);
CREATE INDEX fodder_by_bytes ON fodder (sha256);
CREATE INDEX fodder_private ON fodder (fodder_id) WHERE private = 1;
CREATE INDEX fodder_blocked ON fodder (seq) WHERE status IN ('blocked', 'failed');
CREATE INDEX fodder_to_retry ON fodder (retry_at) WHERE retry_at IS NOT NULL;
CREATE TRIGGER stored_text_never_changes BEFORE UPDATE OF text ON fodder
WHEN old.text IS NOT NULL AND new.text IS NOT old.text BEGIN
  SELECT raise(ABORT, 'stored text never changes: add a new version');
END;
${counter("fodder", "fodder")}
${counter("fodderPending", "fodder", "row.status = 'pending'")}
${counter("fodderBlocked", "fodder", "row.status IN ('blocked', 'failed')")}

CREATE TABLE fodder_targets (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  node_id TEXT NOT NULL,
  UNIQUE (fodder_id, node_id)
);
CREATE INDEX fodder_targets_by_node ON fodder_targets (node_id);

-- rowid is fodder.seq.
CREATE VIRTUAL TABLE fodder_fts USING fts5 (
  title, text, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
);
CREATE TRIGGER fodder_removed AFTER DELETE ON fodder WHEN old.text IS NOT NULL BEGIN
  DELETE FROM fodder_fts WHERE rowid = old.seq;
END;

CREATE TABLE fingerprints (
  hash INTEGER NOT NULL,
  seq INTEGER NOT NULL REFERENCES fodder ON DELETE CASCADE,
  PRIMARY KEY (hash, seq)
) WITHOUT ROWID;
CREATE INDEX fingerprints_by_fodder ON fingerprints (seq);
`;
