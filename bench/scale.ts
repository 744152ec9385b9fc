// How the cost of each step grows with the documents, in CPU time, beside bare baselines.
// Usage: npm run bench:scale [-- --sizes 1000,10000 --collections notes,pair,mail --steps "bare index,ingest" --runs 3 --keep FOLDER]
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { z } from "zod";
import { COLLECTIONS, type Collection, writeCollection } from "./scale/collections.ts";
import type { Measurements } from "./scale/measure.ts";

/** Ten times the documents may cost twelve times the CPU. */
const MOST_GROWTH = 1.2;
const MOST_FOR_PAGES = 3;
const MOST_MIB = 1024;
const BASELINES = [
  { step: "ingest", baseline: "bare index", most: 3, collections: ["notes", "pair"] },
  { step: "add memos", baseline: "bare insert", most: 10, collections: ["notes", "pair"] },
];

// The other benchmarks take a data folder. This one makes its own data, and ignores it.
const { values } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: "string", default: "1000,10000" },
    collections: { type: "string", default: COLLECTIONS.join(",") },
    steps: { type: "string" },
    runs: { type: "string", default: "3" },
    keep: { type: "string" },
  },
});
const sizes = z.array(z.int().min(100)).parse(values.sizes.split(",").map(Number));
const collections = z.array(z.enum(COLLECTIONS)).parse(values.collections.split(","));
if (values.keep) mkdirSync(values.keep, { recursive: true });
const runCount = z.int().min(1).parse(Number(values.runs));

function measureAt(collection: Collection, size: number): Measurements {
  console.error(`${collection}, ${size} documents`);
  const folder = mkdtempSync(resolve(values.keep ?? tmpdir(), `corkboard-${collection}-${size}-`));
  try {
    writeCollection(folder, collection, size);
    const script = fileURLToPath(new URL("scale/measure.ts", import.meta.url));
    const env = { ...process.env, CORKBOARD_OFFLINE: "1", CORKBOARD_HOME: join(folder, "home") };
    const args = [...process.execArgv, script, folder, ...(values.steps?.split(",") ?? [])];
    return JSON.parse(
      execFileSync(process.execPath, args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }),
    );
  } finally {
    if (!values.keep) rmSync(folder, { recursive: true, force: true });
  }
}

function cheaper<Entry extends { cpuMs: number }>(a: Record<string, Entry>, b: Record<string, Entry>): typeof a {
  const entries = Object.entries(a).map(([name, own]) => [name, own.cpuMs <= (b[name]?.cpuMs ?? 0) ? own : b[name]]);
  return Object.fromEntries(entries);
}

/** Other work on the machine only ever adds time, so each step counts at its quickest. Memory counts at its highest. */
function bestOf(a: Measurements, b: Measurements): Measurements {
  const [steps, pages] = [cheaper(a.steps, b.steps), cheaper(a.pages, b.pages)];
  return { counts: a.counts, steps, pages, peakMiB: Math.max(a.peakMiB, b.peakMiB) };
}

function measureSizes(collection: Collection): Measurements[] {
  const rounds = Array.from({ length: runCount }, () => sizes.map((size) => measureAt(collection, size)));
  return sizes.map((_, at) => rounds.flatMap((round) => round[at] ?? []).reduce(bestOf));
}

const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const time = (ms: number): string => (ms < 999 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toFixed(1)} s`);
const times = (ratio: number): string => `${ratio.toFixed(1)}×`;
const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

function verdict(target: string, isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return `${target}: ${isMet ? "met" : "MISSED"}`;
}

/** Each ratio is to the size before. */
function printSteps(runs: Measurements[]): void {
  for (const name of Object.keys(runs[0]?.steps ?? {})) {
    const cpu = runs.map(({ steps }) => steps[name]?.cpuMs ?? Number.NaN);
    const ratios = cpu.slice(1).map((ms, at) => ms / (cpu[at] ?? 0));
    const most = sizes.slice(1).map((size, at) => (MOST_GROWTH * size) / (sizes[at] ?? 0));
    const isMet = ratios.every((ratio, at) => ratio <= (most[at] ?? 0));
    const target =
      name.startsWith("bare") || most.length === 0 ? "" : verdict(`at most ${most.map(times).join(", ")}`, isMet);
    row(name, ...cpu.map(time), ratios.map(times).join(", "), target);
  }
}

function printPages(runs: Measurements[]): void {
  for (const [name, first] of Object.entries(runs[0]?.pages ?? {})) {
    const pages = runs.flatMap((run) => run.pages[name] ?? []);
    const last = pages.at(-1) ?? first;
    // A page that is not full on the small board is compared item for item.
    const ratio = last.cpuMs / first.cpuMs / (first.items > 0 ? Math.max(1, last.items / first.items) : 1);
    const cells = pages.map(({ cpuMs, items }) => `${time(cpuMs)} (${items} items)`);
    row(
      `a page of \`${name}\``,
      ...cells,
      times(ratio),
      verdict(`at most ${MOST_FOR_PAGES}×`, ratio <= MOST_FOR_PAGES),
    );
  }
}

function printBaselines(collection: Collection, runs: Measurements[]): void {
  for (const { step, baseline, most, collections: judged } of BASELINES) {
    const ratios = runs.map(({ steps }) => (steps[step]?.cpuMs ?? Number.NaN) / (steps[baseline]?.cpuMs ?? Number.NaN));
    if (ratios.some(Number.isNaN)) continue;
    const target = judged.includes(collection) ? verdict(`at most ${most}×`, (ratios.at(-1) ?? 0) <= most) : "";
    row(`${step}, over the ${baseline}`, ...ratios.map(times), "", target);
  }
}

for (const collection of collections) {
  const runs = measureSizes(collection);
  const each = (cell: (run: Measurements) => string): string[] => runs.map(cell);
  console.log();
  row(collection, ...sizes.map(whole), "ratio", "target");
  row(...Array(sizes.length + 3).fill("---"));
  row(
    "nodes, memos, statements, candidates",
    ...each(({ counts }) => Object.values(counts).map(whole).join("; ")),
    "",
    "",
  );
  printSteps(runs);
  printBaselines(collection, runs);
  printPages(runs);
  const wallMs = ({ steps }: Measurements): number => Object.values(steps).reduce((sum, cost) => sum + cost.wallMs, 0);
  row("all steps, by the clock", ...each((run) => time(wallMs(run))), "", "");
  const fits = runs.every(({ peakMiB }) => peakMiB < MOST_MIB);
  row("peak memory", ...each(({ peakMiB }) => `${whole(peakMiB)} MiB`), "", verdict(`under ${MOST_MIB} MiB`, fits));
}
