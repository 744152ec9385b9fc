import { type ChildProcess, fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { decodeText, plainUtf8 } from "../../src/read/decode.ts";
import { Scanner, type TagSink } from "../../src/read/html/scan.ts";
import { scanWithLibrary } from "./library-scan.ts";
import type { Turn, TurnResult } from "./measure.ts";
import { bytesOf, type SavedPage } from "./pages.ts";
import { timeTrafilatura } from "./trafilatura.ts";

export interface Race {
  ours: TurnResult;
  readability: TurnResult;
  trafilatura: TurnResult;
  /** One page through our fallback after all the others, the loading of jsdom included. */
  fallback: TurnResult;
}

const WARM_UP_PAGES = 3;

/** Each reader takes all the pages without a pause, in which V8 would collect garbage and drop compiled code. */
export async function race(saved: SavedPage[]): Promise<Race> {
  const pages = saved.map(({ file, url }) => ({ file, url }));
  const scratch = mkdtempSync(join(import.meta.dirname, ".measure-"));
  // Built as the package is, since Node's own loading of TypeScript would count as the reader's memory.
  buildSync({
    entryPoints: [join(import.meta.dirname, "measure.ts")],
    outdir: scratch,
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  const start = (name: string): ChildProcess => fork(join(scratch, "measure.js"), [name]);
  const [ours, peer] = [start("corkboard"), start("readability")];
  try {
    await Promise.all([nextMessage(ours), nextMessage(peer)]);
    const timed = async (reader: ChildProcess): Promise<TurnResult> => {
      console.error(`Timing ${reader.spawnargs.at(-1)} on ${pages.length} pages`);
      await take(reader, { pages: pages.slice(0, WARM_UP_PAGES) });
      return take(reader, { pages });
    };
    return {
      ours: await timed(ours),
      fallback: await take(ours, { pages: pages.slice(0, 1), forcesFallback: true }),
      readability: await timed(peer),
      trafilatura: timeTrafilatura(saved, WARM_UP_PAGES),
    };
  } finally {
    ours.kill();
    peer.kill();
    rmSync(scratch, { recursive: true });
  }
}

function nextMessage(reader: ChildProcess): Promise<unknown> {
  return new Promise((resolve, reject) => {
    reader.removeAllListeners("exit").once("message", resolve);
    reader.once("exit", () => reject(new Error("A reader's process ended.")));
  });
}

function take(reader: ChildProcess, turn: Turn): Promise<TurnResult> {
  reader.send(turn);
  return nextMessage(reader) as Promise<TurnResult>;
}

/** CPU ms a page from bytes to tags and text, by our scanner and by htmlparser2's tokenizer. */
export function raceScanners(pages: SavedPage[]): { ours: number; library: number } {
  const sink: TagSink = { startTag: () => true, endTag(): void {}, text(): void {} };
  const msPerPage = (work: () => void): number => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000 / pages.length;
  };
  const totals = { ours: 0, library: 0 };
  for (const page of pages) {
    const bytes = bytesOf(page);
    totals.ours += msPerPage(() => new Scanner(plainUtf8(bytes) ?? decodeText(bytes).text, sink).run());
    totals.library += msPerPage(() => scanWithLibrary(decodeText(bytes).text, sink));
  }
  return totals;
}
