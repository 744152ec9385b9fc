// npm run bench:read -- PAGES_FOLDER. It needs trafilatura, in the Python that $PYTHON names or else in python3.
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { quantile } from "../src/read/quantile.ts";
import { readPage } from "../src/read/read-page.ts";
import { crossValidate } from "./reader/cross-validate.ts";
import { itemAt } from "./reader/item-at.ts";
import { bytesOf, listPages, SCORED_SETS } from "./reader/pages.ts";
import { readabilityText } from "./reader/peer.ts";
import { race, raceScanners } from "./reader/race.ts";
import { requireTrafilatura, timeTrafilatura } from "./reader/trafilatura.ts";
import { countKept, rowsOf } from "./reader/wikipedia-rows.ts";

type Scorer = (setFolder: string, predictions: Record<string, string>) => { f1: number };

const TARGET_F1 = [0.97, 0.935, 0.86];

if (!process.argv[2]) {
  console.error("usage: npm run bench:read -- PAGES_FOLDER");
  process.exit(2);
}
const trafilaturaVersion = requireTrafilatura();
process.env.CORKBOARD_OFFLINE = "1";
const folder = resolve(process.argv[2]);
const { score }: { score: Scorer } = await import(pathToFileURL(join(folder, "score.mjs")).href);
const pages = listPages(folder);

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const timing = (ms: number[]): string => `${mean(ms).toFixed(1)} (${quantile(ms, 0.95).toFixed(0)})`;

function f1BySet(texts: string[]): number[] {
  return SCORED_SETS.map((set) => {
    const predictions = pages.flatMap((page, index) => (page.set === set ? [[page.id, texts[index]]] : []));
    return score(join(folder, set), Object.fromEntries(predictions)).f1;
  });
}

async function wikipediaRows(): Promise<Record<"all" | "ours" | "readability" | "trafilatura", number>> {
  const counts = { all: 0, ours: 0, readability: 0, trafilatura: 0 };
  const articles = listPages(folder, ["wikipedia"]);
  const { texts } = timeTrafilatura(articles, 0);
  for (const [index, page] of articles.entries()) {
    const bytes = bytesOf(page);
    const rows = rowsOf(bytes);
    counts.all += rows.length;
    counts.ours += countKept(rows, (await readPage(bytes, { url: page.url })).text, true);
    counts.readability += countKept(rows, readabilityText(bytes, page.url), false);
    counts.trafilatura += countKept(rows, itemAt(texts, index), false);
  }
  return counts;
}

const { ours, readability, trafilatura, fallback } = await race(pages);
const scanners = raceScanners(pages);
const rows = await wikipediaRows();
const { readings, fallbacks } = await crossValidate(pages);
const textF1 = f1BySet(readings.map(({ text }) => text));
const markdownF1 = f1BySet(readings.map(({ markdown }) => markdown));
const peersF1 = [trafilatura, readability].map(({ texts }) => f1BySet(texts));
const readers = [ours, trafilatura, readability];
const timesOurCpu = ({ ms }: typeof ours): number => mean(ms) / mean(ours.ms);

const table: [measure: string, cells: (string | number)[], target: string, isMet?: boolean][] = [
  ...SCORED_SETS.map((set, index): (typeof table)[number] => {
    const [our, target] = [itemAt(textF1, index), itemAt(TARGET_F1, index)];
    const theirs = peersF1.map((scores) => itemAt(scores, index));
    return [
      `F1 on ${set}: text (Markdown)`,
      [`${our.toFixed(4)} (${itemAt(markdownF1, index).toFixed(4)})`, ...theirs.map((f1) => f1.toFixed(4))],
      `${target}`,
      our >= target && our > Math.max(...theirs),
    ];
  }),
  ["CPU ms a page: mean (p95)", readers.map(({ ms }) => timing(ms)), ""],
  [
    "Times our CPU",
    readers.map((one) => timesOurCpu(one).toFixed(1)),
    "25 for Readability",
    timesOurCpu(readability) >= 25,
  ],
  ["Peak memory, MiB", readers.map(({ peakMib }) => peakMib.toFixed(0)), "under 300", ours.peakMib < 300],
  [
    `Wikipedia rows kept, of ${rows.all}`,
    [rows.ours, rows.trafilatura, rows.readability],
    "98%",
    rows.ours >= rows.all * 0.98,
  ],
];
console.log(`| Measure | corkboard | trafilatura ${trafilaturaVersion} | Readability + jsdom | Target |`);
console.log("| --- | ---: | ---: | ---: | --- |");
for (const [name, cells, target, isMet] of table) {
  console.log(`| ${name} | ${cells.join(" | ")} | ${target && `${target}: ${isMet ? "met" : "MISSED"}`} |`);
}
const sites = new Set(pages.map(({ site }) => site)).size;
console.log(
  `\n${pages.length} pages of ${sites} sites. F1 is cross-validated by site, and ${fallbacks} pages went to the fallback.`,
);
console.log(
  `A first fallback, forced after all the pages, took ${itemAt(fallback.ms, 0).toFixed(0)} ms of CPU, and peak memory was then ${fallback.peakMib.toFixed(0)} MiB.`,
);
console.log(
  `Finding a page's tags takes our scanner ${scanners.ours.toFixed(1)} ms, and htmlparser2's tokenizer ${scanners.library.toFixed(1)} ms.`,
);
process.exitCode = table.some(([, , , isMet]) => isMet === false) ? 1 : 0;
