// Loopback sites for the fetch benchmarks. They run in a process of their own, so that their work is not counted.
import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { queueSource } from "../src/board/fodder.ts";
import type { Corkboard } from "../src/index.ts";

const SYLLABLES = "ba de fi go hu ka le mi no pu ra se ti vo wu an el in or um".split(" ");
const FURNITURE = `<nav>${'<a class="menu-item" href="/section">Section</a>'.repeat(100)}</nav><script>${"track();".repeat(4500)}</script>`;

export interface Sites {
  /** Puts this many new pages in the board's queue, spread evenly over the sites. */
  queue(board: Corkboard, pages: number): void;
  /** Ends them, and gives the shortest time between two requests for pages of one site. */
  stop(): Promise<number>;
}

/** 50 kB of HTML around 8 kB of text that no other page has. */
function page(): string {
  const syllable = (): string => SYLLABLES[Math.floor(Math.random() * SYLLABLES.length)] ?? "";
  const sentence = (): string =>
    `The ${Array.from({ length: 14 }, () => syllable() + syllable() + syllable()).join(" ")}.`;
  const paragraphs = Array.from({ length: 20 }, () => `<p>${Array.from({ length: 4 }, sentence).join(" ")}</p>`);
  return `<title>A page</title>${FURNITURE}<article>${paragraphs.join("")}</article>`;
}

async function serveSites(count: number, delayMs: number): Promise<void> {
  let shortestGap = Number.MAX_VALUE;
  const origins = Array.from({ length: count }, async (_, n) => {
    let last = Number.NEGATIVE_INFINITY;
    const server = createServer((request, response) => {
      if (request.url === "/robots.txt") return void response.writeHead(404).end();
      shortestGap = Math.min(shortestGap, performance.now() - last);
      last = performance.now();
      setTimeout(() => response.writeHead(200, { "content-type": "text/html" }).end(page()), delayMs);
    });
    await once(server.listen(0, `127.0.0.${n + 1}`), "listening");
    return `http://127.0.0.${n + 1}:${(server.address() as AddressInfo).port}`;
  });
  process.send?.(await Promise.all(origins));
  process.on("message", () => process.send?.(shortestGap)).on("disconnect", () => process.exit());
}

export async function startSites(count: number, delayMs: number): Promise<Sites> {
  const child = fork(fileURLToPath(import.meta.url), [`${count}`, `${delayMs}`]);
  const [origins] = (await once(child, "message")) as [string[]];
  let queued = 0;
  return {
    queue(board, pages): void {
      board.db.write(() => {
        for (let n = 0; n < pages; n++) queueSource(board, { url: `${origins[n % count]}/${queued++}` });
      });
    },
    async stop(): Promise<number> {
      child.send("stop");
      const [shortestGap] = (await once(child, "message")) as [number];
      child.disconnect();
      return shortestGap;
    },
  };
}

export async function measured<Result>(
  work: () => Promise<Result>,
): Promise<{ result: Result; seconds: number; cpuSeconds: number }> {
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(cpu);
  return { result, seconds: (performance.now() - start) / 1000, cpuSeconds: (user + system) / 1e6 };
}

export const ALLOW_LOOPBACK = '[network]\nallow = ["127.0.0.0/8"]\n';
export const UNPACED = `${ALLOW_LOOPBACK}[rate_limits]\nrequests_rps = 10000\nper_site_request_wait_s = 0\n`;

if (process.argv[1] === fileURLToPath(import.meta.url))
  await serveSites(Number(process.argv[2]), Number(process.argv[3]));
