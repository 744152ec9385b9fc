export const work = `
CREATE TABLE board_info (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO board_info VALUES ('board_id', lower(hex(randomblob(16))));

CREATE TABLE tallies (name TEXT PRIMARY KEY, n INTEGER NOT NULL) WITHOUT ROWID;

-- The audit log. usd is null where the price is unknown: such work is counted in tokens.
CREATE TABLE runs (
  run_id INTEGER PRIMARY KEY,
  at TEXT NOT NULL,
  step TEXT NOT NULL,
  action TEXT NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('ok', 'refused', 'error', 'possibly_spent')),
  subject TEXT,
  model TEXT,
  usd REAL,
  input_tokens INTEGER NOT NULL DEFAULT 0,
  output_tokens INTEGER NOT NULL DEFAULT 0,
  error TEXT,
  detail TEXT
);
CREATE INDEX runs_by_action ON runs (action, run_id);

CREATE TABLE spending (
  step TEXT NOT NULL,
  model TEXT NOT NULL,
  calls INTEGER NOT NULL,
  usd REAL NOT NULL,
  tokens INTEGER NOT NULL,
  unpriced_tokens INTEGER NOT NULL,
  PRIMARY KEY (step, model)
) WITHOUT ROWID;
CREATE TRIGGER run_logged AFTER INSERT ON runs WHEN new.model IS NOT NULL BEGIN
  INSERT INTO spending VALUES (
    new.step, new.model, 1, coalesce(new.usd, 0), new.input_tokens + new.output_tokens,
    iif(new.usd IS NULL, new.input_tokens + new.output_tokens, 0)
  ) ON CONFLICT DO UPDATE SET calls = calls + 1, usd = usd + excluded.usd, tokens = tokens + excluded.tokens,
    unpriced_tokens = unpriced_tokens + excluded.unpriced_tokens;
END;

CREATE TABLE leases (key TEXT PRIMARY KEY, owner TEXT NOT NULL, taken_at TEXT NOT NULL) WITHOUT ROWID;

-- The worst that each request in flight can cost. One with no owner belongs to a batch, and outlives its process.
CREATE TABLE reservations (
  reservation_id TEXT PRIMARY KEY,
  owner TEXT,
  taken_at TEXT NOT NULL,
  step TEXT NOT NULL,
  model TEXT NOT NULL,
  usd REAL,
  tokens INTEGER NOT NULL
) WITHOUT ROWID;
`;
