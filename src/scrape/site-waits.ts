import { mkdirSync } from "node:fs";
import { Database } from "../board/sqlite.ts";
import { homePath } from "../config/home.ts";

/** When each site was last asked for something. */
export interface SiteWaits {
  /**
   * If `waitMs` have passed since the site's last request, claims the next and returns 0. Otherwise returns the time
   * left.
   */
  claim(site: string, waitMs: number): number;
  /** Undoes the last claim, if nobody has asked the site for anything since. */
  releaseClaim(site: string): void;
  /** Counts the wait from now. */
  touch(site: string): void;
  close(): void;
}

const SETUP = "CREATE TABLE IF NOT EXISTS turns (site TEXT PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID";
const KEPT_MS = 86_400_000;

function openTurns(): Database {
  let db: Database | undefined;
  try {
    mkdirSync(homePath("caches"), { recursive: true });
    db = new Database(homePath("caches", "site-waits.db"));
    db.useWriteAheadLog();
    db.exec(SETUP);
    db.run("DELETE FROM turns WHERE at < ? OR at > ?", Date.now() - KEPT_MS, Date.now() + 60_000);
    return db;
  } catch {
    // Without a usable home folder the waits still hold within this call.
    db?.close();
    db = new Database(":memory:");
    db.exec(SETUP);
    return db;
  }
}

/** Per-site delays shared by all of this user's calls, processes and boards. */
export function openSiteWaits(): SiteWaits {
  const db = openTurns();
  const claims = new Map<string, number>();
  const mark = (site: string, at: number): void =>
    void db.run("INSERT OR REPLACE INTO turns (site, at) VALUES (?, ?)", site, at);
  return {
    claim(site, waitMs): number {
      if (waitMs === 0) return 0;
      return db.write(() => {
        const now = Date.now();
        const left = (db.value<number>("SELECT at FROM turns WHERE site = ?", site) ?? 0) + waitMs - now;
        if (left > 0) return Math.min(left, waitMs);
        mark(site, now);
        claims.set(site, now);
        return 0;
      });
    },
    releaseClaim: (site) => void db.run("DELETE FROM turns WHERE site = ? AND at = ?", site, claims.get(site) ?? 0),
    touch(site): void {
      claims.delete(site);
      mark(site, Date.now());
    },
    close: () => db.close(),
  };
}

/** Names the site that a URL belongs to: its registered domain, so that subdomains share one wait. */
export async function siteNamer(): Promise<(url: string) => string> {
  const { getDomain } = await import("tldts");
  return (url) => {
    const { hostname, port } = new URL(url);
    return `${getDomain(hostname, { allowPrivateDomains: true }) ?? hostname}${port && `:${port}`}`;
  };
}
