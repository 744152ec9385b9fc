import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { loadSettings, type Settings } from "../config/settings.ts";
import { isTrusted } from "../config/trust.ts";
import { CorkboardError } from "../errors.ts";
import { groupOlderStatements } from "./claims/regroup.ts";
import { createBoardFolder } from "./create.ts";
import { openBoardDatabase } from "./database.ts";
import { readInfo } from "./info.ts";
import { findBoardDir } from "./locate.ts";
import { readDeferredMemos } from "./memo-deferred.ts";
import type { Database } from "./sqlite.ts";

function checkFolder(dir: unknown): void {
  if (typeof dir === "string" && !dir.includes("\0")) return;
  throw new CorkboardError("invalid_input", 'Give the board\'s folder as a path, such as "." or "boards/poets".');
}

/** An open board. Pass it to the library's functions, and close it when done. */
export class Corkboard {
  /** The board's folder. */
  readonly dir: string;
  /** Whether this user made the board here, or approved it. If not, its code and privileged settings have no effect. */
  readonly trusted: boolean;
  /** @internal */
  readonly db: Database;
  /** @internal */
  readonly settings: Settings;

  private constructor(dir: string) {
    this.dir = dir;
    this.db = openBoardDatabase(dir);
    try {
      this.trusted = isTrusted(dir, readInfo(this.db, "board_id") ?? "");
      this.settings = loadSettings({ dir, trusted: this.trusted });
      groupOlderStatements(this);
    } catch (error) {
      this.db.close();
      throw error;
    }
  }

  /**
   * Opens the board in `dir` (default: the working directory), or in the nearest folder above it. Throws `no_board` if
   * there is none, `newer_format` if a later corkboard wrote it, and `damaged_board` if it cannot be read.
   */
  static async open(dir: string = process.cwd()): Promise<Corkboard> {
    checkFolder(dir);
    // A mistyped folder must not open the board above it.
    const found = existsSync(dir) ? findBoardDir(dir) : undefined;
    if (found) return new Corkboard(found);
    const problem = existsSync(dir)
      ? `There is no board in ${resolve(dir)} or above it`
      : `${resolve(dir)} does not exist`;
    throw new CorkboardError(
      "no_board",
      `${problem}. Name a board's folder, or start one with \`corkboard init DIR\`.`,
    );
  }

  /** Starts a board in `dir` and opens it. Files that are already there stay as they are. */
  static async create(dir: string): Promise<Corkboard> {
    checkFolder(dir);
    createBoardFolder(resolve(dir), { trustExistingFiles: true });
    return new Corkboard(resolve(dir));
  }

  /** Closes the database. Await every call on the board first. Safe to call twice. */
  close(): void {
    try {
      readDeferredMemos(this);
    } finally {
      this.db.close();
    }
  }
}
