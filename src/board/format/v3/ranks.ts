export const ranks = `
-- Derived: the nodes of which a group may be another name, so that listing it compares no names.
ALTER TABLE candidate_ranks ADD COLUMN like_node_ids TEXT NOT NULL DEFAULT '[]';

-- Derived: the held claims of each kind that wait on a group, negated as in candidate_ranks.
CREATE TABLE candidate_kind_ranks (
  leader_id TEXT NOT NULL REFERENCES candidate_members ON DELETE CASCADE,
  with_private INTEGER NOT NULL,
  kind TEXT NOT NULL,
  by_claims INTEGER NOT NULL,
  PRIMARY KEY (leader_id, with_private, kind)
) WITHOUT ROWID;
CREATE INDEX candidate_kind_ranks_in_order ON candidate_kind_ranks (with_private, kind, by_claims, leader_id);

INSERT OR IGNORE INTO ungrouped_candidates (candidate_id) SELECT candidate_id FROM candidate_members;
`;
