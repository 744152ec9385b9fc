import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { Corkboard } from "../../src/board/corkboard.ts";
import { scratchFolder } from "./scratch.ts";

/** A new, trusted board that closes with the test. `config` replaces its config.toml, and `schemas` its schemas.ts. */
export async function newBoard(files: { config?: string; schemas?: string } = {}): Promise<Corkboard> {
  const dir = scratchFolder();
  if (files.config !== undefined) writeFileSync(join(dir, "config.toml"), files.config);
  if (files.schemas !== undefined) writeFileSync(join(dir, "schemas.ts"), files.schemas);
  const board = await Corkboard.create(dir);
  onTestFinished(() => board.close());
  return board;
}
