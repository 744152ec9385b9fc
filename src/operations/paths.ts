import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { findBoardDir } from "../board/corkboard.ts";
import { isInside } from "../config/files.ts";
import { homePath } from "../config/home.ts";
import { CorkboardError } from "../errors.ts";
import type { Host } from "./operation.ts";

const BOARD_STATE = ["corkboard.db", "corkboard.db-wal", "corkboard.db-shm", "blobs", "caches", "backups"];
const BOARD_SETUP = ["config.toml", "AGENTS.md", "hooks"];
// Writing a file that a board or an agent may run would let a caller run code.
const CODE = /\.([cm]?[jt]sx?|node|toml|sh)$|^package\.json$|^\./i;

function isBoardsOwn(path: string, names: string[]): boolean {
  const dir = findBoardDir(dirname(path));
  const folded = dir && join(dir, path.slice(dir.length).toLowerCase());
  return (
    !!dir &&
    names.some((name) => isInside(join(dir, name), path) || isInside(join(dir, name.toLowerCase()), folded ?? ""))
  );
}

/** Where a caller's path leads, if they may go there. Nobody can write over a board's own files through an operation. */
export function resolveCallerPath(host: Host, given: string, access: "read" | "write"): string {
  const path = resolve(host.cwd, host.confinedTo ? given : given.replace(/^~(?=$|[/\\])/, homedir()));
  const refuse = (why: string): never => {
    throw new CorkboardError("forbidden", `"${given}" ${why}. Choose another path.`);
  };
  if (host.confinedTo && !isInside(host.confinedTo, path)) refuse("is outside the board's folder");
  const guarded = host.confinedTo !== undefined || host.caller === "agent";
  if (
    access === "write"
      ? isBoardsOwn(path, [...BOARD_STATE, ...BOARD_SETUP])
      : host.confinedTo && isBoardsOwn(path, [...BOARD_STATE, "config.toml"])
  ) {
    refuse("is one of a board's own files");
  }
  if (guarded && access === "write" && CODE.test(basename(path))) refuse("is a name for code or settings");
  if (guarded && ["config.toml", "trusted", "hooks"].some((name) => isInside(homePath(name), path))) {
    refuse("holds the user's settings");
  }
  return path;
}
