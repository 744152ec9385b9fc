import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Corkboard } from "../src/index.ts";

/** Runs `work` on a new board, made of these files, and then deletes it. */
export async function withScratchBoard<Result>(
  files: Record<string, string>,
  work: (board: Corkboard) => Promise<Result>,
): Promise<Result> {
  const dir = mkdtempSync(join(tmpdir(), "corkboard-bench-"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(dir, name), content);
  const board = await Corkboard.create(dir);
  try {
    return await work(board);
  } finally {
    board.close();
    rmSync(dir, { recursive: true });
  }
}

/** Keeps the user's own settings and trust records out of this run and, unless it is `live`, the network too. */
export function isolate({ live = false } = {}): void {
  const home = mkdtempSync(join(tmpdir(), "corkboard-bench-"));
  process.env.CORKBOARD_HOME = home;
  if (!live) process.env.CORKBOARD_OFFLINE = "1";
  process.on("exit", () => rmSync(home, { recursive: true, force: true }));
}
