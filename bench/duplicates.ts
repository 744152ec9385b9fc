// Usage: npm run bench:duplicates -- FOLDER [NODES]. The names mix the words of the people in FOLDER/pairs.jsonl.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { countPossibleDuplicates, possibleDuplicates } from "../src/board/identity/duplicates.ts";
import { addCandidates, addNode, Corkboard, compareNames, mergeNodes, unpromotedCandidates } from "../src/index.ts";

const SAMPLED_PAIRS = 20_000;
const [folder, size = "10000"] = process.argv.slice(2);
if (!folder) {
  console.error("Usage: npm run bench:duplicates -- FOLDER [NODES]");
  process.exit(2);
}
const people = [
  ...readFileSync(join(folder, "pairs.jsonl"), "utf8").matchAll(/"[ab]": ?"(\w+(?: \w\.| \w+)?) (\w+)"/g),
];
let seed = 1816;
function pick(part: number): string {
  seed = (seed * 48271) % 2147483647;
  return people[seed % people.length]?.[part] ?? "";
}
const newName = (): string => `${pick(1)} ${pick(2)}`;
const newNames = (): string[] => Array.from({ length: Number(size) }, newName);

function cpuMs(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const dir = mkdtempSync(join(tmpdir(), "corkboard-bench-"));
process.env.CORKBOARD_HOME = join(dir, "home");
const board = await Corkboard.create(join(dir, "board"));
const meta = { kind: "person" };
const names = newNames();
const count = (): number => countPossibleDuplicates(board);
const sampleMs = cpuMs(() => Array.from({ length: SAMPLED_PAIRS }, () => compareNames(newName(), newName(), meta)));
const steps: Record<string, () => unknown> = {
  "adding the nodes": () =>
    board.db.write(() => names.map((name, at) => addNode(board, { name, nodeId: `n${at}`, meta }))),
  "first count of possible_duplicates": count,
  "each later count": count,
  "a hundred pages of 20 possible duplicates": () =>
    Array.from({ length: 100 }, () => possibleDuplicates(board, { limit: 20 })),
  "adding one node, then counting": () => [addNode(board, { name: "Mary Shelley", meta }), count()],
  "one merge, then counting": () => [mergeNodes(board, "n0", "n1"), count()],
  "adding as many candidates": () =>
    addCandidates(
      board,
      newNames().map((name) => ({ name, ...meta })),
    ),
  "first page of candidates": () => unpromotedCandidates(board),
  "each later page": () => unpromotedCandidates(board),
};
console.log("| step | CPU ms |\n|---|--:|");
const everyPairMs = (sampleMs * names.length * (names.length - 1)) / 2 / SAMPLED_PAIRS;
console.log(`| baseline: comparing every pair, scaled up from ${SAMPLED_PAIRS} | ${everyPairMs.toFixed(0)} |`);
for (const [step, work] of Object.entries(steps)) console.log(`| ${step} | ${cpuMs(work).toFixed(1)} |`);
console.log(`\n${count()} possible duplicates among ${size} nodes.`);
board.close();
rmSync(dir, { recursive: true });
