import { counter } from "../counter.ts";

export const memos = `
-- What one source says, which never changes. claim is what statements must share, besides their targets, to form one
-- memo. Only that grouping changes: when nodes are merged or unmerged, or one source of a memo is rejected.
CREATE TABLE statements (
  statement_id TEXT PRIMARY KEY,
  memo_id TEXT NOT NULL,
  fodder_id TEXT REFERENCES fodder (fodder_id),
  target_node_ids TEXT NOT NULL,
  meta TEXT NOT NULL,
  stance TEXT NOT NULL CHECK (stance IN ('stated', 'alleged', 'denied')),
  claim TEXT NOT NULL,
  symmetric INTEGER NOT NULL,
  lead INTEGER NOT NULL,
  rank REAL NOT NULL DEFAULT 0,
  made_by TEXT NOT NULL,
  created_at TEXT NOT NULL
);
CREATE INDEX statements_by_memo ON statements (memo_id);
CREATE INDEX statements_by_fodder ON statements (fodder_id);

CREATE TABLE quotes (
  statement_id TEXT NOT NULL REFERENCES statements ON DELETE CASCADE,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  quote TEXT NOT NULL,
  UNIQUE (statement_id, start, "end")
);

-- A review hangs on the statements that were reviewed, so it follows them through merges. The latest one counts.
CREATE TABLE reviews (
  review_id INTEGER PRIMARY KEY,
  statement_id TEXT NOT NULL REFERENCES statements ON DELETE CASCADE,
  state TEXT NOT NULL CHECK (state IN ('unreviewed', 'accepted', 'rejected')),
  note TEXT,
  reviewed_by TEXT NOT NULL,
  reviewed_at TEXT NOT NULL
);
CREATE INDEX reviews_by_statement ON reviews (statement_id);

-- Derived from statements and reviews. disputed lists the fields of meta on which its statements disagree.
CREATE TABLE memos (
  memo_id TEXT PRIMARY KEY,
  kind TEXT,
  target_node_ids TEXT NOT NULL,
  meta TEXT NOT NULL,
  stance TEXT NOT NULL,
  symmetric INTEGER NOT NULL,
  lead INTEGER NOT NULL,
  private INTEGER NOT NULL,
  source_count INTEGER NOT NULL,
  made_by TEXT NOT NULL,
  review TEXT NOT NULL,
  review_note TEXT,
  reviewed_by TEXT,
  reviewed_at TEXT,
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL,
  disputed TEXT
);
CREATE INDEX memos_by_kind ON memos (kind, memo_id);
${counter("memos", "memos", "row.review <> 'rejected'")}
${counter("leads", "memos", "row.review <> 'rejected' AND row.lead")}

CREATE TABLE memo_targets (
  memo_id TEXT NOT NULL REFERENCES memos ON DELETE CASCADE,
  position INTEGER NOT NULL,
  node_id TEXT NOT NULL,
  PRIMARY KEY (memo_id, position)
) WITHOUT ROWID;
CREATE INDEX memo_targets_by_node ON memo_targets (node_id, memo_id);

-- Each pair of targets of each memo that is not rejected, with node_a < node_b.
CREATE TABLE links (
  memo_id TEXT NOT NULL REFERENCES memos ON DELETE CASCADE,
  node_a TEXT NOT NULL,
  node_b TEXT NOT NULL,
  lead INTEGER NOT NULL,
  PRIMARY KEY (memo_id, node_a, node_b)
) WITHOUT ROWID;

-- For each memo but the leads. A topic is one kind on one set of nodes. misfit says why the schema would now refuse it.
CREATE TABLE memo_checks (
  memo_id TEXT PRIMARY KEY REFERENCES memos ON DELETE CASCADE,
  topic TEXT NOT NULL,
  checked INTEGER NOT NULL,
  misfit TEXT
) WITHOUT ROWID;
CREATE INDEX memo_checks_by_topic ON memo_checks (topic);
CREATE INDEX memo_checks_due ON memo_checks (memo_id) WHERE checked = 0;
CREATE INDEX memo_checks_failed ON memo_checks (memo_id) WHERE misfit IS NOT NULL;
${counter("misfits", "memo_checks", "row.misfit IS NOT NULL")}

-- Derived: the topics whose memos disagree, or have yet to be compared.
CREATE TABLE conflicts (topic TEXT PRIMARY KEY, state TEXT NOT NULL CHECK (state IN ('open', 'unchecked'))) WITHOUT ROWID;
CREATE INDEX conflicts_by_state ON conflicts (state, topic);
${counter("conflicts", "conflicts", "row.state = 'open'")}

-- The ids that removed sources had, so that no search brings them back. first_id stands for the URL.
CREATE TABLE removed_sources (
  fodder_id TEXT PRIMARY KEY,
  first_id TEXT NOT NULL,
  private INTEGER NOT NULL,
  purged INTEGER NOT NULL,
  removed_at TEXT NOT NULL
);
CREATE TRIGGER source_back AFTER INSERT ON fodder BEGIN
  DELETE FROM removed_sources WHERE fodder_id = new.fodder_id;
END;
`;
