import { randomUUID } from "node:crypto";
import { logRun } from "../board/runs.ts";
import { redact } from "../config/secrets.ts";
import { codeOf, messageOf } from "../errors.ts";
import { runInPostgres } from "../net/postgres.ts";
import type { SearchContext } from "./context.ts";
import { privacyRefusal } from "./privacy.ts";
import type { SearchResult } from "./results.ts";
import { providerCalled } from "./route.ts";
import { termsOn } from "./terms.ts";

const PAUSE_AFTER_FAILURE_MS = 60_000;
const UNDEFINED_TABLE = "42P01";

// The lock lasts for the transaction, since two clients that create one table at once can still collide.
const CREATE = `
  SELECT pg_advisory_xact_lock(hashtext('corkboard_queries'));
  CREATE TABLE IF NOT EXISTS corkboard_queries (
    query_id uuid PRIMARY KEY, at timestamptz NOT NULL DEFAULT now(), who text NOT NULL DEFAULT current_user,
    query text NOT NULL);
  CREATE TABLE IF NOT EXISTS corkboard_hits (
    query_id uuid NOT NULL REFERENCES corkboard_queries ON DELETE CASCADE, rank integer NOT NULL, url text NOT NULL,
    title text NOT NULL, snippet text NOT NULL, providers text[] NOT NULL, PRIMARY KEY (query_id, rank));
  CREATE TABLE IF NOT EXISTS corkboard_traces (
    query_id uuid NOT NULL REFERENCES corkboard_queries ON DELETE CASCADE, position integer NOT NULL,
    provider text NOT NULL, status text NOT NULL, ms integer NOT NULL, usd numeric, cached boolean, reason text,
    PRIMARY KEY (query_id, position));`;

const INSERT = `
  WITH query AS (INSERT INTO corkboard_queries (query_id, query) VALUES ($1, $2::json #>> '{}')),
  hits AS (
    INSERT INTO corkboard_hits (query_id, rank, url, title, snippet, providers)
    SELECT $1, rank, url, title, snippet, providers FROM json_populate_recordset(NULL::corkboard_hits, $3))
  INSERT INTO corkboard_traces (query_id, position, provider, status, ms, usd, cached, reason)
  SELECT $1, position, provider, status, ms, usd, cached, reason
  FROM json_populate_recordset(NULL::corkboard_traces, $4)`;

const failures = new Map<string, { note: string; untilMs: number }>();

/** PostgreSQL's text holds neither NUL nor half a surrogate pair. */
function toJson(value: unknown): string {
  return JSON.stringify(value, (_, inner) =>
    typeof inner === "string" ? redact(inner).replaceAll("\0", "").toWellFormed() : inner,
  );
}

async function write(url: string, { query, hits, traces }: SearchResult, context: SearchContext): Promise<void> {
  const hitRows = hits
    .map((hit, index) => ({ ...hit, text: undefined, rank: index + 1 }))
    .filter((hit) => !termsOn(hit, context.settings).some(Boolean))
    .filter((hit) => !privacyRefusal(context, [hit.url, hit.title, hit.snippet].join("\n")));
  const traceRows = traces.map((trace, index) => ({ ...trace, position: index + 1 }));
  const values = [randomUUID(), ...[query, hitRows, traceRows].map(toJson)];
  // The tables are made only when missing, so that a role that may only insert is enough afterwards.
  await runInPostgres(url, INSERT, values).catch(async (error: unknown) => {
    if (codeOf(error) !== UNDEFINED_TABLE) throw error;
    await runInPostgres(url, CREATE);
    await runInPostgres(url, INSERT, values);
  });
}

/** Adds a search to the PostgreSQL log, if there is one. It never throws: a failure is returned as a note. */
export async function logSearch(
  result: SearchResult,
  context: SearchContext,
  native?: object,
): Promise<string | undefined> {
  const url = context.settings.search.log_url;
  if (!url) return undefined;
  const last = failures.get(url);
  if (last && last.untilMs > Date.now()) return last.note;
  try {
    const stayedHere = result.traces.every(({ provider }) => providerCalled(provider).local);
    if (!stayedHere && !privacyRefusal(context, result.query, native)) await write(url, result, context);
    return undefined;
  } catch (error) {
    const note = redact(`This search is not in the log (search.log_url): ${messageOf(error) || codeOf(error)}`);
    failures.set(url, { note, untilMs: Date.now() + PAUSE_AFTER_FAILURE_MS });
    if (context.board) logRun(context.board, { step: "search", action: "log", error: note });
    return note;
  }
}
