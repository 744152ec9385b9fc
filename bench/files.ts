// Reads real documents and scans. Usage: npm run bench:files -- FOLDER [documents|scans|cores]
// FOLDER holds documents/ with documents.json (phrases that each truly holds), and scans/ with NAME.tiff and NAME.truth.
import { execFile, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { z } from "zod";
import { messageOf } from "../src/errors.ts";
import { readPageOffThread } from "../src/import/documents/read-off-thread.ts";
import { characterErrors } from "./files/character-errors.ts";

const [folder, only] = process.argv.slice(2);
if (!folder) throw new Error("Give the folder of documents and scans.");

/** Case, spacing and table bars do not count. A paragraph break does. */
const plain = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\n\s*\n/g, "¶")
    .replace(/[\s|]/g, "");
const missing = (text: string, phrases: string[]): string[] =>
  phrases.filter((phrase) => !plain(text).includes(plain(phrase)));
const isInstalled = (program: string): boolean => !spawnSync(program, ["-v"]).error;

const READ_SCANS = join(import.meta.dirname, "files/read-scans.ts");

function scansIn(data: string): string[] {
  return readdirSync(join(data, "scans"))
    .filter((name) => name.endsWith(".tiff"))
    .map((name) => join(data, "scans", name));
}

/** Each with the PATH under which corkboard chooses it. */
function engines(): [engine: string, path: string][] {
  const system: [string, string] = ["system", process.env.PATH ?? ""];
  return [["built-in", ""], ...(isInstalled("tesseract") ? [system] : [])];
}

async function documents(data: string): Promise<void> {
  const Listing = z.record(z.string(), z.object({ phrases: z.array(z.string()) }));
  const listing = Object.entries(Listing.parse(JSON.parse(readFileSync(join(data, "documents.json"), "utf8"))));
  const hasPeer = isInstalled("pdftotext");
  const found = { all: 0, pdfs: 0, ours: 0, peer: 0 };
  for (const [name, { phrases }] of listing) {
    const path = join(data, "documents", name);
    const lost = await readPageOffThread(readFileSync(path), { url: `file:${name}` }).then(
      ({ text }) => missing(text, phrases),
      (error: unknown) => [messageOf(error)],
    );
    if (lost.length > 0) console.log(`  ${name}: ${lost.join("; ")}`);
    else found.all++;
    if (!name.endsWith(".pdf")) continue;
    found.pdfs++;
    if (lost.length === 0) found.ours++;
    if (hasPeer && missing(spawnSync("pdftotext", [path, "-"], { encoding: "utf8" }).stdout, phrases).length === 0)
      found.peer++;
  }
  console.log(`Every phrase found in ${found.all} of ${listing.length} documents.`);
  console.log(
    `Of the ${found.pdfs} PDFs: corkboard ${found.ours}, pdftotext ${hasPeer ? found.peer : "is not installed"}.`,
  );
}

/** Each reader runs in a process of its own, whose CPU time includes its threads and children. */
function scans(data: string): void {
  const paths = scansIn(data);
  const truths = paths.map((path) => readFileSync(path.replace(/\.tiff$/, ".truth"), "utf8"));
  const measure = (reader: string, path: string): { errors: string; seconds: number } => {
    const script = 'PATH="$0" "$@"; times >&2';
    const args = ["-c", script, path, process.execPath, READ_SCANS, reader, ...paths];
    const { stdout, stderr } = spawnSync("sh", args, { encoding: "utf8" });
    const texts = z.array(z.string()).parse(JSON.parse(stdout));
    const counts = texts.map((text, at) => characterErrors(text, truths[at] ?? ""));
    const total = (of: "errors" | "length"): number => counts.reduce((sum, count) => sum + count[of], 0);
    const seconds = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].reduce(
      (sum, [, minutes, rest]) => sum + Number(minutes) * 60 + Number(rest),
      0,
    );
    return { errors: `${((100 * total("errors")) / total("length")).toFixed(2)}%`, seconds };
  };
  for (const [engine, path] of engines()) {
    const [bare, ours] = [measure(engine, path), measure("corkboard", path)];
    const cpu = `${(ours.seconds / bare.seconds).toFixed(2)} times its CPU (${ours.seconds.toFixed(1)} s, ${bare.seconds.toFixed(1)} s)`;
    console.log(
      `${paths.length} scans, ${engine} Tesseract: ${ours.errors} character errors (bare engine ${bare.errors}), at ${cpu}.`,
    );
  }
}

/** Needs Linux's taskset, and two idle cores. The bare engine is one process on one core, and two on two. */
async function cores(data: string): Promise<void> {
  const paths = scansIn(data);
  const seconds = async (list: string, path: string, reader: string, processes: number): Promise<number> => {
    const files = processes === 1 ? [...paths, ...paths] : paths;
    const args = ["-c", list, "env", `PATH=${path}`, process.execPath, READ_SCANS, reader, ...files];
    const start = performance.now();
    await Promise.all(Array.from({ length: processes }, () => promisify(execFile)("taskset", args)));
    return (performance.now() - start) / 1000;
  };
  for (const [engine, path] of engines()) {
    const gainOf = async (reader: string, processes: number): Promise<string> => {
      const [one, two] = [await seconds("0", path, reader, 1), await seconds("0,1", path, reader, processes)];
      return `${(one / two).toFixed(2)} (${two.toFixed(1)} s, ${one.toFixed(1)} s)`;
    };
    const [ours, bare] = [await gainOf("corkboard", 1), await gainOf(engine, 2)];
    console.log(
      `${2 * paths.length} scans, ${engine} Tesseract: two cores gain ${ours}; for the bare engine, ${bare}.`,
    );
  }
}

if (!only || only === "documents") await documents(folder);
if (!only || only === "scans") scans(folder);
if (only === "cores") await cores(folder);
