import { counter } from "../counter.ts";

export const registers = `
-- The terms under which a source may be passed on. Lists read it from the index, as it lies behind the text.
ALTER TABLE fodder ADD COLUMN licence TEXT;
CREATE INDEX fodder_licences ON fodder (seq, licence) WHERE licence IS NOT NULL;

-- Which record of a public register a node is. A null record_id says that it is none. A merged node keeps its rows.
-- An item of Wikidata is in nodes.qid instead.
CREATE TABLE register_ids (
  node_id TEXT NOT NULL,
  register TEXT NOT NULL,
  record_id TEXT,
  PRIMARY KEY (node_id, register)
) WITHOUT ROWID;
CREATE INDEX nodes_by_qid ON nodes (qid) WHERE qid IS NOT NULL;
CREATE INDEX register_ids_by_record ON register_ids (register, record_id);
CREATE TRIGGER node_out_of_registers AFTER DELETE ON nodes WHEN old.node_id NOT IN (SELECT old_id FROM redirects) BEGIN
  DELETE FROM register_ids WHERE node_id NOT IN (SELECT node_id FROM nodes) AND node_id NOT IN (SELECT old_id FROM redirects);
END;

-- The records that a node may be, until someone says which.
CREATE TABLE register_questions (
  node_id TEXT NOT NULL REFERENCES nodes ON DELETE CASCADE,
  register TEXT NOT NULL,
  choices TEXT NOT NULL,
  PRIMARY KEY (node_id, register)
) WITHOUT ROWID;
${counter("registerQuestions", "register_questions")}

-- The record that a candidate came from. The node that it becomes keeps the id.
CREATE TABLE register_candidates (
  candidate_id TEXT NOT NULL REFERENCES candidates ON DELETE CASCADE,
  register TEXT NOT NULL,
  record_id TEXT NOT NULL,
  PRIMARY KEY (candidate_id, register)
) WITHOUT ROWID;
CREATE INDEX register_candidates_by_record ON register_candidates (register, record_id);
CREATE TRIGGER record_promoted AFTER UPDATE OF node_id ON candidates WHEN new.node_id IS NOT NULL BEGIN
  UPDATE nodes SET qid = record_id FROM register_candidates
    WHERE node_id = new.node_id AND qid IS NULL AND candidate_id = new.candidate_id AND register = 'wikidata';
  INSERT INTO register_ids (node_id, register, record_id)
    SELECT new.node_id, register, record_id FROM register_candidates
    WHERE candidate_id = new.candidate_id AND register <> 'wikidata'
      AND register NOT IN (SELECT register FROM register_ids WHERE node_id = new.node_id);
  DELETE FROM register_questions WHERE node_id = new.node_id
    AND register IN (SELECT register FROM register_candidates WHERE candidate_id = new.candidate_id);
END;
`;
