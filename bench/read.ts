// npm run bench:read -- PAGES_FOLDER
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { readPage } from "../src/read/read-page.ts";
import { crossValidate } from "./reader/cross-validate.ts";
import type { Measurement } from "./reader/measure.ts";
import { bytesOf, listPages, SCORED_SETS } from "./reader/pages.ts";
import { readabilityText } from "./reader/peer.ts";
import { countKept, rowsOf } from "./reader/wikipedia-rows.ts";

type Scorer = (setFolder: string, predictions: Record<string, string>) => { f1: number };

const TARGET_F1 = [0.97, 0.935, 0.86];

if (!process.argv[2]) {
  console.error("usage: npm run bench:read -- PAGES_FOLDER");
  process.exit(2);
}
process.env.CORKBOARD_OFFLINE = "1";
const folder = resolve(process.argv[2]);
const { score }: { score: Scorer } = await import(pathToFileURL(join(folder, "score.mjs")).href);
const pages = listPages(folder);

function measure(reader: string): Measurement {
  console.error(`Timing ${reader} on ${pages.length} pages`);
  // Built as the package is, since Node's own loading of TypeScript would count as the reader's memory.
  const scratch = mkdtempSync(join(import.meta.dirname, ".measure-"));
  try {
    const entryPoints = [join(import.meta.dirname, "reader/measure.ts")];
    buildSync({
      entryPoints,
      outdir: scratch,
      bundle: true,
      splitting: true,
      packages: "external",
      platform: "node",
      format: "esm",
    });
    const [list, out] = [join(scratch, "pages.json"), join(scratch, "measurement.json")];
    writeFileSync(list, JSON.stringify(pages.map(({ file, url }) => ({ file, url }))));
    execFileSync(process.execPath, [join(scratch, "measure.js"), reader, list, out], { stdio: "inherit" });
    return JSON.parse(readFileSync(out, "utf8"));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function f1BySet(texts: string[]): number[] {
  return SCORED_SETS.map((set) => {
    const predictions = pages.flatMap((page, index) => (page.set === set ? [[page.id, texts[index]]] : []));
    return score(join(folder, set), Object.fromEntries(predictions)).f1;
  });
}

async function wikipediaRows(): Promise<{ all: number; ours: number; peer: number }> {
  const counts = { all: 0, ours: 0, peer: 0 };
  for (const page of listPages(folder, ["wikipedia"])) {
    const bytes = bytesOf(page);
    const rows = rowsOf(bytes);
    counts.all += rows.length;
    counts.ours += countKept(rows, (await readPage(bytes, { url: page.url })).text, true);
    counts.peer += countKept(rows, readabilityText(bytes, page.url), false);
  }
  return counts;
}

const ours = measure("corkboard");
const peer = measure("readability");
const rows = await wikipediaRows();
const { readings, fallbacks } = await crossValidate(pages);
const textF1 = f1BySet(readings.map(({ text }) => text));
const markdownF1 = f1BySet(readings.map(({ markdown }) => markdown));
const peerF1 = f1BySet(peer.texts);
const timesLessCpu = peer.meanMs / ours.meanMs;

const table: [measure: string, ours: string, peer: string, target: string, isMet?: boolean][] = [
  ...SCORED_SETS.map((set, index): (typeof table)[number] => [
    `F1 on ${set}: text (Markdown)`,
    `${textF1[index].toFixed(4)} (${markdownF1[index].toFixed(4)})`,
    peerF1[index].toFixed(4),
    `${TARGET_F1[index]}`,
    textF1[index] >= TARGET_F1[index] && textF1[index] > peerF1[index],
  ]),
  [
    "CPU ms a page: mean (p95)",
    ...([ours, peer].map(({ meanMs, p95Ms }) => `${meanMs.toFixed(1)} (${p95Ms.toFixed(0)})`) as [string, string]),
    "",
  ],
  ["Times less CPU", timesLessCpu.toFixed(1), "1", "25", timesLessCpu >= 25],
  ["Peak memory, MiB", ours.peakMib.toFixed(0), peer.peakMib.toFixed(0), "under 300", ours.peakMib < 300],
  [`Wikipedia rows kept, of ${rows.all}`, `${rows.ours}`, `${rows.peer}`, "98%", rows.ours >= rows.all * 0.98],
];
console.log("| Measure | corkboard | Readability + jsdom | Target |\n| --- | ---: | ---: | --- |");
for (const [name, our, their, target, isMet] of table) {
  console.log(`| ${name} | ${our} | ${their} | ${target && `${target}: ${isMet ? "met" : "MISSED"}`} |`);
}
const sites = new Set(pages.map(({ site }) => site)).size;
console.log(
  `\n${pages.length} pages of ${sites} sites. F1 is cross-validated by site, and ${fallbacks} pages went to the fallback.`,
);
process.exitCode = table.some(([, , , , isMet]) => isMet === false) ? 1 : 0;
