import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export const DATABASE_FILE = "corkboard.db";

/** The nearest folder at or above `start` that holds a board. */
export function findBoardDir(start: string): string | undefined {
  const folder = resolve(start);
  if (existsSync(join(folder, DATABASE_FILE))) return folder;
  return dirname(folder) === folder ? undefined : findBoardDir(dirname(folder));
}
