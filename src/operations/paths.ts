import { homedir } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { findBoardDir } from "../board/locate.ts";
import { isInside, realLocation } from "../config/files.ts";
import { homePath } from "../config/home.ts";
import { CorkboardError } from "../errors.ts";
import { type Host, isTheUser } from "./operation.ts";

const UNREADABLE = [
  "corkboard.db",
  "corkboard.db-wal",
  "corkboard.db-shm",
  "blobs",
  "caches",
  "backups",
  "config.toml",
];
const UNWRITABLE = [...UNREADABLE, "AGENTS.md", "schemas.ts", "hooks"];
// Code, settings and agent instructions: a caller who could write these could run code.
const CODE_OR_SETTINGS =
  /\.([cm]?[jt]sx?|node|toml|sh)$|^(package\.json|(agents|claude|gemini|skill)(\.\w+)?\.md|corkboard\.db.*)$/i;

function forbidden(given: string, why: string): CorkboardError {
  return new CorkboardError("forbidden", `"${given}" ${why}. Choose another path.`);
}

function isBoardsOwn(path: string, names: string[]): boolean {
  const dir = findBoardDir(dirname(path));
  if (!dir) return false;
  // Some file systems ignore case, so Config.TOML is config.toml.
  const folded = join(dir, path.slice(dir.length).toLowerCase());
  return names.some((name) => isInside(join(dir, name), path) || isInside(join(dir, name.toLowerCase()), folded));
}

/** Resolves the board folder that a caller names. Throws `forbidden` if it is outside `confinedTo`. */
export function resolveBoardPath(host: Host, given: string): string {
  const path = resolve(host.cwd, host.confinedTo ? given : given.replace(/^~(?=$|[/\\])/, homedir()));
  if (host.confinedTo && !isInside(host.confinedTo, path))
    throw forbidden(given, "is outside the folder that is served");
  return path;
}

/** Resolves a remote caller's path against its board's folder, which it may not leave. */
function confinedPath(host: Host, given: string): string {
  const dir = findBoardDir(resolveBoardPath(host, host.boardDir ?? "."));
  if (!dir)
    throw new CorkboardError("no_board", "Files can be used only inside a board's folder. Start a board first.");
  const path = resolve(resolveBoardPath(host, dir), given);
  if (!isInside(dir, path)) throw forbidden(given, "is outside the board's folder");
  const routes = [relative(dir, path), relative(realLocation(dir), realLocation(path))];
  if (routes.some((route) => /(^|[/\\])\./.test(route))) throw forbidden(given, "is a hidden file");
  if (isBoardsOwn(path, UNREADABLE)) throw forbidden(given, "is one of the board's own files");
  return path;
}

/** Resolves a caller's path, or throws `forbidden`. No caller may overwrite a board's own files. */
export function resolveCallerPath(host: Host, given: string, access: "read" | "write"): string {
  if (given.includes("\0")) throw new CorkboardError("invalid_input", "A path cannot hold a NUL character.");
  if (access === "write" && given === "-") {
    throw new CorkboardError(
      "invalid_input",
      'This writes files, and not to standard output. Name one in place of "-".',
    );
  }
  const path = host.confinedTo ? confinedPath(host, given) : resolveBoardPath(host, given);
  if (access === "write" && isBoardsOwn(path, UNWRITABLE)) throw forbidden(given, "is one of a board's own files");
  if (isTheUser(host)) return path;
  if (access === "write" && [path, realLocation(path)].some((each) => CODE_OR_SETTINGS.test(basename(each)))) {
    throw forbidden(given, "is a name for code or settings");
  }
  if (["config.toml", "trusted", "hooks", "cookies.json"].some((name) => isInside(homePath(name), path))) {
    throw forbidden(given, "holds the user's settings");
  }
  return path;
}
