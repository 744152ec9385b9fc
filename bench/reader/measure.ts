// One reader in a process of its own, so that CPU and peak memory are that reader's alone. It reads what it is sent.
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { gunzipSync } from "node:zlib";

export interface Turn {
  pages: { file: string; url?: string }[];
  /** Sends the pages straight to corkboard's fallback. */
  forcesFallback?: boolean;
}

export interface TurnResult {
  /** CPU time for each page. */
  ms: number[];
  texts: string[];
  peakMib: number;
}

type Reader = (bytes: Uint8Array, url: string | undefined) => Promise<string> | string;

async function corkboard(): Promise<Reader> {
  const { readPage } = await import("../../src/read/read-page.ts");
  return async (bytes, url) => (await readPage(bytes, { url, contentType: "text/html" })).text;
}

async function fallback(bytes: Uint8Array): Promise<string> {
  const { readabilityContent } = await import("../../src/read/html/fallback.ts");
  return readabilityContent(Buffer.from(bytes).toString());
}

const isPeer = process.argv[2] === "readability";
const reader = isPeer ? (await import("./peer.ts")).readabilityText : await corkboard();

function msSince(before: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

process.on("message", async ({ pages, forcesFallback }: Turn) => {
  const result: TurnResult = { ms: [], texts: [], peakMib: 0 };
  for (const { file, url } of pages) {
    const bytes = gunzipSync(readFileSync(file));
    const before = process.cpuUsage();
    const text = await (forcesFallback ? fallback(bytes) : reader(bytes, url));
    result.ms.push(msSince(before));
    // Ours are not scored: the shipped model has seen these pages.
    if (isPeer) result.texts.push(text);
    // jsdom frees a window only once the event loop turns.
    await setImmediate();
  }
  process.send?.({ ...result, peakMib: process.resourceUsage().maxRSS / 1024 });
});
process.send?.("ready");
