export const scale = `
-- Derived: what a page shows of a group, so that listing it does not read all its sightings.
-- best_sightings holds the candidate, source and start of each quote to show.
ALTER TABLE candidate_ranks ADD COLUMN source_count INTEGER NOT NULL DEFAULT 0;
ALTER TABLE candidate_ranks ADD COLUMN best_sightings TEXT NOT NULL DEFAULT '[]';
ALTER TABLE candidate_ranks ADD COLUMN has_clashes INTEGER NOT NULL DEFAULT 0;
ALTER TABLE candidate_links ADD COLUMN in_public INTEGER NOT NULL DEFAULT 0;

-- Derived: the groups that have no rank yet. Deciding on a candidate needs none.
CREATE TABLE unranked_groups (leader_id TEXT PRIMARY KEY REFERENCES candidate_members ON DELETE CASCADE) WITHOUT ROWID;
INSERT OR IGNORE INTO ungrouped_candidates (candidate_id) SELECT candidate_id FROM candidate_members;

-- As in format 1, but with no temporary table for each sighting.
DROP TRIGGER sighting_to_rank;
CREATE TRIGGER sighting_to_rank AFTER INSERT ON sightings WHEN new.candidate_id NOT IN ungrouped_candidates BEGIN
  INSERT INTO ungrouped_candidates (candidate_id) VALUES (new.candidate_id);
END;

-- Privacy changes which held claims a group's public rank counts.
CREATE TRIGGER held_node_to_rank AFTER UPDATE OF private ON nodes WHEN new.private <> old.private BEGIN
  INSERT INTO ungrouped_candidates (candidate_id) SELECT candidate_id FROM held_targets own
    JOIN held_targets other USING (held_id) JOIN candidates c ON c.folded = other.folded
    WHERE own.node_id = new.node_id OR own.node_id IN (SELECT old_id FROM redirects WHERE node_id = new.node_id)
    ON CONFLICT DO NOTHING;
END;

CREATE INDEX memos_denied ON memos (target_node_ids) WHERE stance = 'denied';
`;
