// What being installed costs pi: CPU from start to the end of one short turn, and bytes in its first request.
import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { homePath } from "../src/config/home.ts";
import { packagePath } from "../src/config/package.ts";
import { isolate } from "./scratch-board.ts";

const RUNS = 21;
const PI = packagePath("node_modules/@earendil-works/pi-coding-agent/dist/bundle/cli.js");
const REPORT_CPU = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.cpuUsage())))`;
const REPLY = [
  { type: "message_start", message: { id: "m", role: "assistant", content: [], usage: { input_tokens: 1 } } },
  { type: "message_delta", delta: { stop_reason: "end_turn" }, usage: { output_tokens: 1 } },
  { type: "message_stop" },
];

let lastRequest = "";
const model = createServer(async (request, response) => {
  lastRequest = Buffer.concat(await request.toArray()).toString();
  response.writeHead(200, { "content-type": "text/event-stream" });
  response.end(REPLY.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(""));
});
await new Promise<void>((resolve) => model.listen(0, "127.0.0.1", resolve));

function homeWith(name: string, packages: string[]): string {
  const home = homePath(name);
  const baseUrl = `http://127.0.0.1:${(model.address() as AddressInfo).port}`;
  mkdirSync(join(home, ".pi/agent"), { recursive: true });
  writeFileSync(join(home, ".pi/agent/models.json"), JSON.stringify({ providers: { anthropic: { baseUrl } } }));
  writeFileSync(join(home, ".pi/agent/settings.json"), JSON.stringify({ packages }));
  return home;
}

async function runPi(home: string): Promise<{ cpuMs: number; bytes: number; tools: number }> {
  const args = ["--import", REPORT_CPU, PI, "--no-session", "--model", "anthropic/claude-sonnet-5-5", "-p", "Hello."];
  // The Exa key turns on corkboard_ask, the last of the tools.
  const env = { ...process.env, HOME: home, PI_OFFLINE: "1", ANTHROPIC_API_KEY: "unused", EXA_API_KEY: "unused" };
  const running = promisify(execFile)(process.execPath, args, { cwd: home, env });
  running.child.stdin?.end();
  const { user, system } = JSON.parse((await running).stderr.trim().split("\n").at(-1) ?? "");
  return {
    cpuMs: (user + system) / 1000,
    bytes: Buffer.byteLength(lastRequest),
    tools: lastRequest.match(/"name":"corkboard_/g)?.length ?? 0,
  };
}

isolate();
writeFileSync(homePath("config.toml"), "[budget]\nmax_usd = 20\n");
const homes = { bare: homeWith("bare", []), ours: homeWith("ours", [packagePath()]) };
const runs = [];
// In turn, so that a busy machine weighs on both alike.
for (let run = 0; run <= RUNS; run++) runs.push({ bare: await runPi(homes.bare), ours: await runPi(homes.ours) });
model.close();

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
const [first, ...later] = runs;
if (!first) throw new Error("pi was never run.");
const [bareMs, ourMs] = [median(later.map(({ bare }) => bare.cpuMs)), median(later.map(({ ours }) => ours.cpuMs))];
console.table({
  "bare pi": { ...first.bare, cpuMs: Math.round(bareMs), firstStartMs: Math.round(first.bare.cpuMs) },
  "with corkboard": { ...first.ours, cpuMs: Math.round(ourMs), firstStartMs: Math.round(first.ours.cpuMs) },
});
const [moreCpu, moreBytes] = [(ourMs / bareMs - 1) * 100, first.ours.bytes - first.bare.bytes];
console.log(
  `Added: ${moreCpu.toFixed(1)}% CPU (limit: 15%) and ${moreBytes} bytes (limit: 7,000). Median of ${RUNS} runs.`,
);
process.exitCode = moreCpu <= 15 && moreBytes <= 7000 ? 0 : 1;
