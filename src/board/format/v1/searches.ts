import { counter } from "../counter.ts";

const isPublic = (nodeId: string): string => `EXISTS (SELECT 1 FROM nodes WHERE node_id = ${nodeId} AND private = 0)`;
const ofNode = (row: string): string => `node_a = ${row}.node_id OR node_b = ${row}.node_id`;
const ofPair = (row: string): string => `node_a = ${row}.node_a AND node_b = ${row}.node_b`;

const recount = (which: string): string => `UPDATE searches SET unanswered = web
  AND ${isPublic("searches.node_a")} AND ${isPublic("searches.node_b")}
  AND NOT EXISTS (SELECT 1 FROM pairs WHERE ${ofPair("searches")}) WHERE ${which};`;

const markStale = (nodeIds: string): string =>
  `UPDATE searches SET stale = 1 WHERE node_a IN (${nodeIds}) AND node_b = '' AND stale = 0;`;

const queueNode = `INSERT INTO search_queue (node_a, node_b, rank) SELECT new.node_id, '', 0 WHERE new.private = 0
  AND NOT EXISTS (SELECT 1 FROM searches WHERE node_a = new.node_id AND node_b = '' AND web);`;

const searchRecorded = `DELETE FROM search_queue WHERE ${ofPair("new")} AND new.web; ${recount(ofPair("new"))}`;

export const searches = `
-- In these tables a search is for one node (node_b is '') or for a pair (node_a < node_b).

-- The pages that a search turned up.
CREATE TABLE search_hits (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  node_a TEXT NOT NULL,
  node_b TEXT NOT NULL,
  PRIMARY KEY (fodder_id, node_a, node_b)
) WITHOUT ROWID;
CREATE INDEX search_hits_by_pair ON search_hits (node_a, node_b);

-- "Looked", whether or not anything was found. web is 0 if only the board's own sources were searched.
-- stale marks a node whose proposals must be worked out again; unanswered, a searched pair that nothing connects;
-- borrowed, a search that was made for a node since merged into one of these.
CREATE TABLE searches (
  node_a TEXT NOT NULL,
  node_b TEXT NOT NULL,
  web INTEGER NOT NULL,
  searched_at TEXT NOT NULL,
  proposer TEXT,
  stale INTEGER NOT NULL DEFAULT 0,
  unanswered INTEGER NOT NULL DEFAULT 0,
  borrowed INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (node_a, node_b)
) WITHOUT ROWID;
CREATE INDEX searches_reversed ON searches (node_b, node_a);
CREATE INDEX searches_stale ON searches (node_a) WHERE stale = 1;
CREATE INDEX searches_local ON searches (node_a, node_b) WHERE web = 0;
CREATE INDEX searches_by_proposer ON searches (proposer) WHERE proposer IS NOT NULL;
${counter("pairsSearchedInVain", "searches", "row.unanswered")}
${counter("pairsAnswered", "pairs")}

-- Derived, but for failures. Lowest rank first. proposer is the node that put a pair here, or '' on a small board.
CREATE TABLE search_queue (
  node_a TEXT NOT NULL,
  node_b TEXT NOT NULL,
  rank INTEGER NOT NULL,
  neighbours INTEGER NOT NULL DEFAULT 0,
  pages INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0,
  proposer TEXT,
  PRIMARY KEY (node_a, node_b)
) WITHOUT ROWID;
CREATE INDEX search_queue_reversed ON search_queue (node_b);
CREATE INDEX search_queue_in_order ON search_queue (failures, rank, node_a, node_b);
CREATE INDEX search_queue_by_proposer ON search_queue (proposer) WHERE proposer IS NOT NULL;
${counter("nodesToSearch", "search_queue", "row.node_b = ''")}
${counter("pairsToSearch", "search_queue", "row.node_b <> ''")}

-- The unfetched pages for which a call last held its pairs back, doing nothing else.
CREATE TABLE search_wait (pages TEXT NOT NULL);
INSERT INTO search_wait VALUES ('');

CREATE TRIGGER search_added AFTER INSERT ON searches BEGIN ${searchRecorded} END;
CREATE TRIGGER search_repeated AFTER UPDATE OF searched_at ON searches BEGIN ${searchRecorded} END;

CREATE TRIGGER node_to_search AFTER INSERT ON nodes BEGIN
  ${queueNode}
  ${markStale("new.node_id")}
  ${recount(ofNode("new"))}
END;
CREATE TRIGGER node_privacy_to_search AFTER UPDATE OF private ON nodes WHEN new.private <> old.private BEGIN
  DELETE FROM search_queue WHERE ${ofNode("new")};
  ${queueNode}
  ${markStale("new.node_id")}
  ${recount(ofNode("new"))}
END;
-- A node that is merged away keeps its searches, for when the merge is undone.
CREATE TRIGGER node_not_to_search AFTER DELETE ON nodes BEGIN
  DELETE FROM search_queue WHERE ${ofNode("old")};
  DELETE FROM searches WHERE (${ofNode("old")}) AND old.node_id NOT IN (SELECT old_id FROM redirects);
  ${recount(ofNode("old"))}
END;

CREATE TRIGGER pair_answered AFTER INSERT ON pairs BEGIN
  DELETE FROM search_queue WHERE ${ofPair("new")};
  UPDATE searches SET unanswered = 0 WHERE ${ofPair("new")};
  ${markStale("new.node_a, new.node_b")}
END;
CREATE TRIGGER pair_reopened AFTER DELETE ON pairs BEGIN
  ${recount(ofPair("old"))}
  ${markStale("old.node_a, old.node_b")}
END;
CREATE TRIGGER mention_to_rank AFTER INSERT ON mentions BEGIN ${markStale("new.node_id")} END;
`;
