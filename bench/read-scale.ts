// npm run bench:read-scale [-- PATTERN]
// Ten times the input should cost about ten times the work, and a file past a limit should be refused quickly.
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { codeOf } from "../src/errors.ts";
import { LIMITS, MIB } from "../src/read/limits.ts";
import { readPage } from "../src/read/read-page.ts";
import { docx, epub, lines, newsPage, PROSE, pdf, wrap } from "../test/read/files.ts";

type Maker = (count: number) => string | Uint8Array;

const HEAP_MIB = 512;
/** Work by the square of the input would give 100. */
const MOST_GROWTH = 25;
const [SENTENCE = ""] = PROSE;
const paragraph = `<w:p><w:r><w:t>${SENTENCE}</w:t></w:r></w:p>`;
const times =
  (unit: string, before = "", after = ""): Maker =>
  (count) =>
    before + unit.repeat(count) + after;

/** Each is read with `count` parts and with a tenth of them and, where `pastLimit` is given, with that many. */
const SHAPES: [name: string, file: string, make: Maker, count: number, pastLimit?: number][] = [
  ["HTML article", "a.html", (count) => newsPage(`<p>${SENTENCE}</p>`.repeat(count)), 19_000, 220_000],
  ["HTML, wide", "a.html", times("<p>a"), 490_000, 510_000],
  ["HTML, deep", "a.html", (count) => `${"<div>a".repeat(count)}${"</div>".repeat(count)}`.repeat(20), 4_900, 5_100],
  ["HTML, stray end tags", "a.html", (count) => "<div>".repeat(count / 100) + "</b>".repeat(count), 400_000],
  ["HTML, one attribute", "a.html", times("ab-cd ", '<p class="', '">a'), 5_000_000, 6_000_000],
  ["HTML, many attributes", "a.html", times(" a=b", "<p", ">a"), 2_000_000],
  ["HTML, references", "a.html", times("&amp;&x "), 1_000_000],
  ["HTML, links in a paragraph", "a.html", times('<a href="https://example.org/">a</a> <sup>[1]</sup>'), 200_000],
  ["HTML table, long", "a.html", times("<tr><td>Byron<td>1788", "<table><tr><th>a<th>b"), 160_000, 170_000],
  ["HTML table, wide", "a.html", times("<td>a", "<table><tr><th>a"), 200_000],
  ["HTML table, spanning cells", "a.html", times("<tr><td rowspan=9999>a", "<table><tr><th>a"), 100_000],
  ["Text, wrapped", "a.txt", times(`${wrap(SENTENCE, 72)}\n\n`), 200_000, 220_000],
  ["Text, one paragraph", "a.txt", times("word wo-\n"), 500_000, 1_100_000],
  [
    "Text, spaces and marks",
    "a.txt",
    (count) => [..." _-[\u0301\u00ad"].map((mark) => `a${mark.repeat(count)}`).join(""),
    500_000,
  ],
  ["Markdown", "a.md", times(`## Geneva\n\n*${SENTENCE}* [a](b)\n\n- one\n- two\n\n`), 30_000, 40_000],
  ["Markdown, open marks", "a.md", times("*a _b [c "), 20_000],
  ["Markdown, spaces", "a.md", times(" ", "# a", "b"), 1_000_000],
  ["DOCX", "a.docx", (count) => docx(paragraph.repeat(count)), 300_000, 400_000],
  ["EPUB", "a.epub", (count) => epub(new Array(count).fill(`<p>${SENTENCE}</p>`.repeat(100))), 2_000, 5_000],
  ["PDF", "a.pdf", (count) => pdf(new Array(count).fill(lines(wrap(SENTENCE.toLowerCase(), 70)))), 4_900, 5_100],
  [
    "PDF, hugely compressed",
    "a.pdf",
    (count) => pdf([lines("a") + " ".repeat(count)]),
    60 * MIB,
    LIMITS.unpackedBytes * 4,
  ],
];

async function timed(file: string, made: ReturnType<Maker>): Promise<{ ms: number; mib: number; error?: string }> {
  const bytes = Buffer.from(made);
  const before = process.cpuUsage();
  const error = await readPage(bytes, { url: file }).then(
    () => undefined,
    (cause: unknown) => codeOf(cause) ?? String(cause),
  );
  const { user, system } = process.cpuUsage(before);
  return { ms: Math.round((user + system) / 1000), mib: bytes.length / MIB, error };
}

async function measure([name, file, make, count, pastLimit]: (typeof SHAPES)[number]): Promise<void> {
  await timed(file, make(count / 100));
  const small = await timed(file, make(count / 10));
  const large = await timed(file, make(count));
  const past = pastLimit ? await timed(file, make(pastLimit)) : undefined;
  const growth = large.ms / Math.max(small.ms, 1);
  const refusal = past ? `${past.ms} (${past.error ?? "NOT REFUSED"})` : "";
  console.log(
    `| ${name} | ${large.mib.toFixed(1)} | ${small.ms} | ${large.error ?? large.ms} | ${growth.toFixed(1)} | ${refusal} |`,
  );
  if (large.error || growth > MOST_GROWTH || (past && past.error !== "too_large")) process.exitCode = 1;
}

if (isMainThread) {
  console.log("| Input | MiB | CPU ms, a tenth | CPU ms, whole | Growth | CPU ms, past the limit |");
  console.log("| --- | ---: | ---: | ---: | ---: | --- |");
  for (const [index, [name]] of SHAPES.entries()) {
    if (!new RegExp(process.argv[2] ?? "").test(name)) continue;
    const worker = new Worker(import.meta.filename, {
      workerData: index,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
    });
    worker.on("error", (error) => console.log(`| ${name} | ${codeOf(error) ?? error} |`));
    if (await new Promise((resolve) => worker.on("exit", resolve))) process.exitCode = 1;
  }
} else await measure(SHAPES[workerData] as (typeof SHAPES)[number]);
