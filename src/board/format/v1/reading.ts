import { counter } from "../counter.ts";

const forgetEmptyPair = `DELETE FROM pairs
  WHERE node_a = old.node_a AND node_b = old.node_b AND sources = 0 AND claims = 0 AND leads = 0;`;

export const reading = `
-- Sources whose mentions and passages must be worked out again.
CREATE TABLE unindexed (fodder_id TEXT PRIMARY KEY REFERENCES fodder (fodder_id) ON DELETE CASCADE) WITHOUT ROWID;

-- open counts the mentions that could also be another node.
CREATE TABLE mentions (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  node_id TEXT NOT NULL,
  count INTEGER NOT NULL,
  open INTEGER NOT NULL,
  PRIMARY KEY (fodder_id, node_id)
) WITHOUT ROWID;
CREATE INDEX mentions_by_node ON mentions (node_id);

-- state: unread; scanned for co-mentions only; read by a model; withheld from models as private; or failed, when they
-- could not read it.
CREATE TABLE passages (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  kind TEXT NOT NULL CHECK (kind IN ('pair', 'solo')),
  state TEXT NOT NULL CHECK (state IN ('unread', 'scanned', 'read', 'withheld', 'failed')),
  node_ids TEXT NOT NULL,
  pairs TEXT NOT NULL,
  PRIMARY KEY (fodder_id, start)
) WITHOUT ROWID;
CREATE INDEX passages_by_state ON passages (kind, state, fodder_id, start);
${counter("passagesUnread", "passages", "row.kind = 'pair' AND row.state = 'unread'")}
${counter("passagesScanned", "passages", "row.kind = 'pair' AND row.state = 'scanned'")}
${counter("soloPassages", "passages", "row.kind = 'solo' AND row.state = 'unread'")}
${counter("passagesFailed", "passages", "row.state = 'failed'")}

-- "Looked", whether or not anything was found: which extractor read which span, for which nodes and schema.
CREATE TABLE readings (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  node_ids TEXT NOT NULL,
  extractor TEXT NOT NULL,
  schema_hash TEXT NOT NULL,
  failed INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX readings_by_fodder ON readings (fodder_id);

CREATE TABLE co_mentions (
  fodder_id TEXT NOT NULL REFERENCES fodder (fodder_id) ON DELETE CASCADE,
  node_a TEXT NOT NULL,
  node_b TEXT NOT NULL,
  unread INTEGER NOT NULL,
  PRIMARY KEY (fodder_id, node_a, node_b)
) WITHOUT ROWID;

-- Only the pairs that something connects, summed by triggers from co_mentions and links.
CREATE TABLE pairs (
  node_a TEXT NOT NULL,
  node_b TEXT NOT NULL,
  sources INTEGER NOT NULL DEFAULT 0,
  unread INTEGER NOT NULL DEFAULT 0,
  claims INTEGER NOT NULL DEFAULT 0,
  leads INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (node_a, node_b)
) WITHOUT ROWID;
CREATE INDEX pairs_reversed ON pairs (node_b, node_a);
CREATE INDEX pairs_without_memos ON pairs (node_a, node_b) WHERE unread > 0 AND claims + leads = 0;
${counter("pairsWithoutMemos", "pairs", "row.unread > 0 AND row.claims + row.leads = 0")}

CREATE TRIGGER co_mention_added AFTER INSERT ON co_mentions BEGIN
  INSERT INTO pairs (node_a, node_b, sources, unread) VALUES (new.node_a, new.node_b, 1, new.unread)
  ON CONFLICT DO UPDATE SET sources = sources + 1, unread = unread + new.unread;
END;
CREATE TRIGGER co_mention_read AFTER UPDATE OF unread ON co_mentions BEGIN
  UPDATE pairs SET unread = unread + new.unread - old.unread WHERE node_a = new.node_a AND node_b = new.node_b;
END;
CREATE TRIGGER co_mention_removed AFTER DELETE ON co_mentions BEGIN
  UPDATE pairs SET sources = sources - 1, unread = unread - old.unread WHERE node_a = old.node_a AND node_b = old.node_b;
  ${forgetEmptyPair}
END;
CREATE TRIGGER link_added AFTER INSERT ON links BEGIN
  INSERT INTO pairs (node_a, node_b, claims, leads) VALUES (new.node_a, new.node_b, 1 - new.lead, new.lead)
  ON CONFLICT DO UPDATE SET claims = claims + 1 - new.lead, leads = leads + new.lead;
END;
CREATE TRIGGER link_removed AFTER DELETE ON links BEGIN
  UPDATE pairs SET claims = claims - 1 + old.lead, leads = leads - old.lead
  WHERE node_a = old.node_a AND node_b = old.node_b;
  ${forgetEmptyPair}
END;

-- Requests handed to a service to answer later. service_id is null until it confirms that it has them.
CREATE TABLE batches (
  batch_id TEXT PRIMARY KEY,
  service_id TEXT,
  model TEXT NOT NULL,
  schema_hash TEXT NOT NULL,
  requests TEXT NOT NULL,
  created_at TEXT NOT NULL
);

-- Passages handed to the calling agent, whose answer will cite their sentences by number.
CREATE TABLE hand_offs (ticket TEXT PRIMARY KEY, schema_hash TEXT NOT NULL, sections TEXT NOT NULL) WITHOUT ROWID;
`;
