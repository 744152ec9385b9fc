import { unescape as percentDecode } from "node:querystring";
import type * as Pg from "pg";
import { rememberSecret } from "../config/secrets.ts";
import { checkHost } from "./guard.ts";
import { loadOptional } from "./optional-packages.ts";

const TIME_LIMIT_MS = 2000;
const pools = new Map<string, Pg.Pool>();

/** Runs SQL in the database of `search.log_url`. It waits only briefly, and never keeps the process alive. */
export async function runInPostgres(url: string, sql: string, values?: unknown[]): Promise<void> {
  let pool = pools.get(url);
  if (!pool) {
    const { hostname, password } = new URL(url);
    rememberSecret(percentDecode(rememberSecret(password)));
    checkHost(hostname, "any");
    const [pg] = loadOptional("search.log_url", ["pg"]) as [typeof Pg];
    const limits = { max: 4, connectionTimeoutMillis: TIME_LIMIT_MS, query_timeout: TIME_LIMIT_MS };
    pool = new pg.Pool({ connectionString: url, allowExitOnIdle: true, ...limits });
    // Without a listener, an idle connection that drops would end the process.
    pool.on("error", () => {});
    pools.set(url, pool);
  }
  await pool.query(sql, values);
}
