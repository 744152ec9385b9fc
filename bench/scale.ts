// How the cost of a board grows: the same work at one size and at a tenth of it, in CPU time.
// Usage: npm run bench:scale [-- --nodes 10000]
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { writeCorpus } from "./scale/corpus.ts";
import type { Measurements } from "./scale/measure.ts";

const MOST_FOR_INGEST = 12;
const MOST_FOR_READS = 3;
const MOST_MIB = 500;

// The other benchmarks take a data folder. This one makes its own data, and ignores it.
const { values } = parseArgs({ allowPositionals: true, options: { nodes: { type: "string", default: "10000" } } });
const nodes = Number(values.nodes);
if (!Number.isInteger(nodes) || nodes < 500) throw new Error("--nodes takes a whole number of at least 500.");

function measureAt(size: number): Measurements {
  console.error(`Building a board of ${size} nodes…`);
  const folder = mkdtempSync(join(tmpdir(), "corkboard-scale-"));
  try {
    writeCorpus(folder, size);
    const script = fileURLToPath(new URL("scale/measure.ts", import.meta.url));
    const env = { ...process.env, CORKBOARD_OFFLINE: "1", CORKBOARD_HOME: join(folder, "home") };
    return JSON.parse(execFileSync(process.execPath, [...process.execArgv, script, folder], { env, encoding: "utf8" }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const small = measureAt(Math.round(nodes / 10));
const large = measureAt(nodes);

const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const time = (ms: number): string => (ms < 1000 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toFixed(1)} s`);

function row(name: string, cell: (size: Measurements) => string, ratio = "", target = ""): void {
  console.log(`| ${[name, cell(small), cell(large), ratio, target].join(" | ")} |`);
}

function verdict(target: string, isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return `${target}: ${isMet ? "met" : "MISSED"}`;
}

function timeRow(name: string, ms: (size: Measurements) => number, most?: number): void {
  const ratio = ms(large) / ms(small);
  row(name, (size) => time(ms(size)), `${ratio.toFixed(1)}×`, most ? verdict(`at most ${most}×`, ratio <= most) : "");
}

console.log("| | a tenth | full size | ratio | target |\n|---|---|---|---|---|");
row("nodes, sources, memos", ({ counts }) => Object.values(counts).map(whole).join("; "));
timeRow("ingest and indexing", ({ writes }) => writes.ingest, MOST_FOR_INGEST);
timeRow("adding the nodes", ({ writes }) => writes.nodes);
timeRow("adding the memos, with quotes", ({ writes }) => writes.memos);
timeRow("ranking pairs for half the nodes", ({ writes }) => writes.ranking);
for (const [index, { name, items }] of large.reads.entries()) {
  const label =
    items === undefined ? `\`${name}\`` : `\`${name}\`, a page (${small.reads[index]?.items}; ${items} items)`;
  timeRow(label, ({ reads }) => reads[index]?.ms ?? Number.NaN, MOST_FOR_READS);
}
row(
  "peak memory",
  ({ peakMiB }) => `${whole(peakMiB)} MiB`,
  "",
  verdict(`under ${MOST_MIB} MiB`, large.peakMiB < MOST_MIB),
);
row("sources stored a second", ({ counts, writes }) => whole((1000 * counts.sources) / writes.ingest));
row("memos stored a second", ({ counts, writes }) => whole((1000 * counts.memos) / writes.memos));
