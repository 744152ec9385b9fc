import { tally } from "../tally.ts";

export const identity = `
-- Aliases that someone took away, so that no look-up brings them back.
CREATE TABLE removed_aliases (node_id TEXT NOT NULL, folded TEXT NOT NULL, PRIMARY KEY (node_id, folded)) WITHOUT ROWID;

-- Nodes whose name fits several items of Wikidata.
CREATE TABLE alias_questions (
  node_id TEXT PRIMARY KEY REFERENCES nodes ON DELETE CASCADE,
  choices TEXT NOT NULL
) WITHOUT ROWID;
${tally("aliasQuestions", "alias_questions")}
`;
