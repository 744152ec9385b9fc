import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { Database } from "../../board/sqlite.ts";
import { homePath } from "../../config/home.ts";
import { CorkboardError } from "../../errors.ts";

const TABLES = `
  CREATE TABLE IF NOT EXISTS usage (
    provider TEXT NOT NULL, month TEXT NOT NULL, calls INTEGER NOT NULL, usd REAL NOT NULL,
    PRIMARY KEY (provider, month));
  CREATE TABLE IF NOT EXISTS balances (provider TEXT PRIMARY KEY, units REAL NOT NULL);
  CREATE TABLE IF NOT EXISTS turns (provider TEXT PRIMARY KEY, next_ms REAL NOT NULL);
  CREATE TABLE IF NOT EXISTS rests (
    provider TEXT NOT NULL, capability TEXT NOT NULL, fingerprint TEXT NOT NULL, failures INTEGER NOT NULL,
    until_ms REAL NOT NULL, firm INTEGER NOT NULL, kind TEXT NOT NULL, reason TEXT NOT NULL,
    PRIMARY KEY (provider, capability, fingerprint));
  CREATE TABLE IF NOT EXISTS sessions (
    board TEXT NOT NULL, name TEXT NOT NULL, state TEXT NOT NULL, PRIMARY KEY (board, name));
  CREATE TABLE IF NOT EXISTS jobs (job_id TEXT PRIMARY KEY, job TEXT NOT NULL);`;

let opened: { path: string; db: Database; problem?: unknown } | undefined;

function ledgerPath(): string {
  return homePath("providers.db");
}

function open(path: string): Database {
  const db = new Database(path);
  try {
    db.useWriteAheadLog();
    db.write(() => db.exec(TABLES));
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/**
 * The provider database that all of a user's boards and processes share. If the file cannot be opened it falls back to
 * memory, so that search still works. Data that must persist uses `lastingLedger`, which throws instead.
 */
export function ledger(): Database {
  const path = ledgerPath();
  if (opened?.path === path) return opened.db;
  opened?.db.close();
  try {
    mkdirSync(dirname(path), { recursive: true });
    opened = { path, db: open(path) };
  } catch (problem) {
    opened = { path, db: open(":memory:"), problem };
  }
  return opened.db;
}

export function persistentLedger(): Database {
  const db = ledger();
  if (opened?.problem === undefined) return db;
  const advice = "Make it writable or, if it is damaged, delete it (which resets what providers' budgets have counted)";
  throw new CorkboardError("storage_failed", `Could not open ${ledgerPath()}. ${advice}.`, { cause: opened.problem });
}
