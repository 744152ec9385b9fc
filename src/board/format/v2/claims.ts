import { counter } from "../counter.ts";

const changeCount = (row: string, by: string): string => `BEGIN
  UPDATE candidates SET claim_count = claim_count ${by} WHERE folded = ${row}.folded;
  INSERT INTO ungrouped_candidates (candidate_id) SELECT candidate_id FROM candidates WHERE folded = ${row}.folded
    ON CONFLICT DO NOTHING;
END;`;

export const claims = `
-- grouping says how statements form memos. Null: not worked out yet, which the next opening of the board does.
ALTER TABLE statements ADD COLUMN grouping TEXT CHECK (grouping IN ('tie', 'event', 'once'));
CREATE INDEX statements_ungrouped ON statements (memo_id) WHERE grouping IS NULL;

-- repeated: its words are a quoted reply or a forward, and so no further witness.
ALTER TABLE statements ADD COLUMN repeated INTEGER NOT NULL DEFAULT 0;
DROP INDEX statements_by_fodder;
CREATE INDEX statements_by_source ON statements (fodder_id, memo_id);

-- A context quote only shows who is meant.
ALTER TABLE quotes ADD COLUMN context INTEGER NOT NULL DEFAULT 0;

-- shown_id is the statement whose fields the memo shows.
ALTER TABLE memos ADD COLUMN shown_id TEXT;
ALTER TABLE memos ADD COLUMN doubtful INTEGER NOT NULL DEFAULT 0;
CREATE INDEX memos_rejected ON memos (target_node_ids) WHERE review = 'rejected';
CREATE INDEX memos_doubtful ON memos (memo_id) WHERE doubtful = 1;
${counter("doubtfulMemos", "memos", "row.doubtful = 1")}

-- In format 1, a rejection also hid the statements that came after it. They stay rejected.
INSERT INTO reviews (statement_id, state, note, reviewed_by, reviewed_at)
SELECT statement_id, m.review, m.review_note, m.reviewed_by, m.reviewed_at FROM memos m JOIN statements s USING (memo_id)
WHERE m.review = 'rejected'
  AND 'rejected' IS NOT (SELECT state FROM reviews WHERE statement_id = s.statement_id ORDER BY review_id DESC LIMIT 1);

-- Statements with the same event are one memo. own_event is the one that the statement's meta alone would give.
CREATE TABLE event_decisions (
  statement_id TEXT PRIMARY KEY REFERENCES statements ON DELETE CASCADE,
  own_event TEXT NOT NULL,
  event TEXT NOT NULL,
  decision TEXT NOT NULL CHECK (decision IN ('joined', 'parted')),
  decided_by TEXT NOT NULL,
  decided_at TEXT NOT NULL
);
CREATE INDEX event_decisions_by_event ON event_decisions (own_event);

-- When a memo is parted into events, the first keeps the memo's id in place of the one computed for it.
CREATE TABLE kept_memo_ids (computed_id TEXT PRIMARY KEY, memo_id TEXT NOT NULL UNIQUE) WITHOUT ROWID;

-- An id that no memo has any more leads to the memo that now holds one of its statements.
CREATE TABLE former_memo_ids (
  memo_id TEXT PRIMARY KEY,
  statement_id TEXT NOT NULL REFERENCES statements ON DELETE CASCADE
) WITHOUT ROWID;
CREATE INDEX former_memo_ids_by_statement ON former_memo_ids (statement_id);

-- The second reading of a statement. doubt is null if its quotes bear it out.
CREATE TABLE statement_checks (
  statement_id TEXT PRIMARY KEY REFERENCES statements ON DELETE CASCADE,
  doubt TEXT,
  checked_by TEXT NOT NULL,
  checked_at TEXT NOT NULL
);

-- Derived: the statements that were read from prose and have had no second reading.
CREATE TABLE unchecked (statement_id TEXT PRIMARY KEY REFERENCES statements ON DELETE CASCADE) WITHOUT ROWID;
INSERT INTO unchecked (statement_id) SELECT DISTINCT statement_id FROM statements JOIN quotes USING (statement_id) WHERE NOT lead;
${counter("uncheckedStatements", "unchecked")}
CREATE TRIGGER quote_to_check AFTER INSERT ON quotes BEGIN
  INSERT INTO unchecked (statement_id) SELECT statement_id FROM statements WHERE statement_id = new.statement_id
    AND (made_by IN ('person', 'agent') OR made_by LIKE 'model:%') AND statement_id NOT IN unchecked;
END;
CREATE TRIGGER statement_checked AFTER INSERT ON statement_checks BEGIN
  DELETE FROM unchecked WHERE statement_id = new.statement_id;
END;

-- A statement with a target that is not a node yet. targets holds a {nodeId} or a {name} for each.
CREATE TABLE held_statements (
  held_id TEXT PRIMARY KEY,
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  targets TEXT NOT NULL,
  meta TEXT NOT NULL,
  keys TEXT NOT NULL,
  stance TEXT NOT NULL CHECK (stance IN ('stated', 'alleged', 'denied')),
  symmetric INTEGER NOT NULL,
  quotes TEXT NOT NULL,
  made_by TEXT NOT NULL,
  created_at TEXT NOT NULL
);
CREATE INDEX held_statements_by_fodder ON held_statements (fodder_id);
${counter("heldStatements", "held_statements")}

-- Derived: a row for each target, with either the folded name of its candidate or its node.
CREATE TABLE held_targets (held_id TEXT NOT NULL REFERENCES held_statements ON DELETE CASCADE, folded TEXT, node_id TEXT);
CREATE INDEX held_targets_by_statement ON held_targets (held_id);
CREATE INDEX held_targets_by_name ON held_targets (folded) WHERE folded IS NOT NULL;
CREATE INDEX held_targets_by_node ON held_targets (node_id) WHERE node_id IS NOT NULL;
ALTER TABLE candidates ADD COLUMN claim_count INTEGER NOT NULL DEFAULT 0;
CREATE TRIGGER claim_held AFTER INSERT ON held_targets WHEN new.folded IS NOT NULL ${changeCount("new", "+ 1")}
CREATE TRIGGER claim_released AFTER DELETE ON held_targets WHEN old.folded IS NOT NULL ${changeCount("old", "- 1")}

ALTER TABLE candidate_ranks ADD COLUMN by_claims INTEGER NOT NULL DEFAULT 0;
DROP INDEX candidate_ranks_in_order;
CREATE INDEX candidate_ranks_in_order
  ON candidate_ranks (with_private, by_claims, by_sources, by_links, by_mentions, leader_id);

-- Names are compared under more keys than in format 1.
INSERT OR IGNORE INTO unkeyed_nodes (node_id) SELECT node_id FROM nodes;
INSERT OR IGNORE INTO unkeyed_candidates (candidate_id) SELECT candidate_id FROM candidates WHERE status = 'open';

-- Other names that a source gives for a candidate, such as a mail address.
CREATE TABLE candidate_aliases (
  candidate_id TEXT NOT NULL REFERENCES candidates ON DELETE CASCADE,
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  alias TEXT NOT NULL,
  folded TEXT NOT NULL,
  UNIQUE (folded, candidate_id)
);
CREATE INDEX candidate_aliases_by_candidate ON candidate_aliases (candidate_id);
CREATE INDEX candidate_aliases_by_fodder ON candidate_aliases (fodder_id);

-- A reading holds for everyone but missed_node_ids. Null, as in format 1: it holds only for node_ids.
ALTER TABLE readings ADD COLUMN missed_node_ids TEXT;
CREATE INDEX readings_for_listed ON readings (fodder_id)
  WHERE missed_node_ids IS NULL AND NOT failed AND extractor NOT IN ('co-mention', 'withheld');
`;
