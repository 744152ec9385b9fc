// Reads every page with one reader, in a process of its own, so that CPU and peak memory are that reader's alone.
import { readFileSync, writeFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { gunzipSync } from "node:zlib";

export interface Measurement {
  meanMs: number;
  p95Ms: number;
  peakMib: number;
  /** In the order of the list. Only the peer's are kept: the shipped model has seen these pages. */
  texts: string[];
}

type Reader = (bytes: Uint8Array, url: string | undefined) => Promise<string>;

async function corkboard(): Promise<Reader> {
  const { readPage } = await import("../../src/read/read-page.ts");
  return async (bytes, url) => (await readPage(bytes, { url, contentType: "text/html" })).text;
}

const [name, list, out] = process.argv.slice(2);
const isPeer = name === "readability";
const read = isPeer ? (await import("./peer.ts")).readabilityText : await corkboard();
const pages: { file: string; url?: string }[] = JSON.parse(readFileSync(list, "utf8"));
for (const page of pages.slice(0, 3)) await read(gunzipSync(readFileSync(page.file)), page.url);

const times: number[] = [];
const texts: string[] = [];
for (const page of pages) {
  const bytes = gunzipSync(readFileSync(page.file));
  const before = process.cpuUsage();
  const text = await read(bytes, page.url);
  const { user, system } = process.cpuUsage(before);
  times.push((user + system) / 1000);
  if (isPeer) texts.push(text);
  // jsdom frees a window only once the event loop turns.
  await setImmediate();
}
const measurement: Measurement = {
  meanMs: times.reduce((sum, ms) => sum + ms, 0) / times.length,
  p95Ms: times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.95)],
  peakMib: process.resourceUsage().maxRSS / 1024,
  texts,
};
writeFileSync(out, JSON.stringify(measurement));
