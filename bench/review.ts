// What the review queues add to `coverage`, on a small board and a large one: `node bench/review.ts [MEMOS]`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { countConflicts } from "../src/board/review/conflicts.ts";
import { countMemosOutsideSchema } from "../src/board/review/outside-schema.ts";
import { addMemo, addNode, Corkboard } from "../src/index.ts";

const REPEATS = 2000;

function cpuMs(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** One memo in ten has its direction disputed. */
function fill(board: Corkboard, memos: number): void {
  const size = Math.ceil(Math.sqrt(memos));
  for (let at = 0; at < 2 * size; at++) addNode(board, { nodeId: `n${at}`, name: `Ann Test${at}` });
  for (let at = 0; at < memos; at++) {
    const isReversed = at % 10 === 1;
    const pair = isReversed ? at - 1 : at;
    const targets = [`n${pair % size}`, `n${size + Math.floor(pair / size)}`];
    addMemo(board, {
      targetNodeIds: isReversed ? targets.reverse() : targets,
      meta: { kind: "mentored", summary: "" },
    });
  }
}

const root = mkdtempSync(join(tmpdir(), "corkboard-bench-"));
process.env.CORKBOARD_HOME = root;
console.log("| memos | conflicts | first count, ms | later counts, ms |\n|---|---|---|---|");
for (const memos of [1000, Number(process.argv[2] ?? 100_000)]) {
  const board = await Corkboard.create(join(root, String(memos)));
  board.db.write(() => fill(board, memos));
  const count = (): number => countConflicts(board) + countMemosOutsideSchema(board);
  const first = cpuMs(count);
  const later = cpuMs(() => Array.from({ length: REPEATS }, count)) / REPEATS;
  console.log(`| ${memos} | ${countConflicts(board)} | ${first.toFixed(2)} | ${later.toFixed(3)} |`);
  board.close();
}
rmSync(root, { recursive: true });
