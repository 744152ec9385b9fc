import { listBackups } from "../../board/backup.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { isReadOnlyBoard } from "../../board/database.ts";
import { activeSchema } from "../../board/schemas.ts";
import { verify } from "../../board/verify.ts";
import { damagedCacheEntries } from "../../config/cache.ts";
import { freeMebibytes, isWritable } from "../../config/files.ts";
import type { LongCallOptions } from "../../progress.ts";
import { plural } from "../../text/printable.ts";
import { type Check, check, type Finding } from "./check.ts";

const LOW_MIB = 200;

function folder(dir: string): Finding {
  return isReadOnlyBoard(dir) || !isWritable(`${dir}/blobs`)
    ? ["problem", `${dir} is read-only. You can look at the board; to change it, copy it somewhere you can write.`]
    : ["ok", dir];
}

function disk(dir: string): Finding {
  const free = freeMebibytes(dir);
  if (free === 0) return ["problem", "The disk is full. Free some space; caches/ is safe to delete."];
  return [free < LOW_MIB ? "warning" : "ok", `${free.toLocaleString("en-US")} MiB free`];
}

function backups(dir: string): Finding {
  const names = listBackups(dir);
  return [
    "ok",
    names.length > 0 ? `${names.length} in backups/, the newest ${names.at(-1)}` : "None yet. `backup` takes one.",
  ];
}

function schemas(board: Corkboard): Finding {
  const roles = (["node", "memo"] as const).filter((role) => activeSchema(board, role));
  if (roles.length === 0) return ["ok", "None: meta is free-form."];
  return [
    "ok",
    `For ${roles.map((role) => `${role}s`).join(" and ")}${board.trusted ? "" : ", as stored: the code was not run"}.`,
  ];
}

function trust({ trusted, settings }: Corkboard): Finding {
  if (trusted) return ["ok", "You made or approved this board here."];
  const ignored = settings.ignored.length > 0 ? `, and these settings are ignored: ${settings.ignored.join(", ")}` : "";
  return ["warning", `Not trusted here, so its code does not run${ignored}. See \`trust\`.`];
}

async function contents(board: Corkboard, options: LongCallOptions): Promise<Finding> {
  const { ok, checked, problems } = await verify(board, options);
  if (ok) return ["ok", `${plural(checked, "check")} of hashes, quotes and memos passed.`];
  const first = problems.slice(0, 3).map(({ subject, problem }) => `${subject}: ${problem}`);
  return [
    "problem",
    `${first.join("; ")}. \`verify\` lists all ${problems.length}. Ingesting the same file again mends a blob.`,
  ];
}

function caches({ settings }: Corkboard): Finding {
  const folders = [settings.cacheDir, ...(settings.llm.cache_path ? [settings.llm.cache_path] : [])];
  const unwritable = folders.find((each) => !isWritable(each));
  if (unwritable) return ["warning", `${unwritable} cannot be written, so answers are not kept.`];
  const damaged = folders.reduce((sum, each) => sum + damagedCacheEntries(each), 0);
  return damaged > 0
    ? ["warning", `${plural(damaged, "entry", "entries")} damaged, and ignored. caches/ is safe to delete.`]
    : ["ok", "Readable."];
}

/** Checks of a board's folder that work even if the board does not open. */
export async function folderChecks(dir: string): Promise<Check[]> {
  return [
    await check("folder", () => folder(dir)),
    await check("disk", () => disk(dir)),
    await check("backups", () => backups(dir)),
  ];
}

export async function boardChecks(board: Corkboard, options: LongCallOptions): Promise<Check[]> {
  return [
    await check("trust", () => trust(board)),
    await check("schemas", () => schemas(board)),
    await check("contents", () => contents(board, options)),
    await check("caches", () => caches(board)),
  ];
}
