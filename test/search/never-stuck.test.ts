import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { newBoard } from "../support/board.ts";
import { start } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendHtml, sendJson } from "../support/server.ts";
import { fails, finds, hangs, standIns } from "./support.ts";

it("answers 200 of 200 queries from two processes while all but one provider fail, and passes no budget", async () => {
  // Each is turned away or paid for by every query until its limit is reached, so the processes race for the last call.
  const limited = { exa: finds("a"), tavily: fails(422), serper: finds("a") };
  const failing = {
    searxng: (_, response) => sendJson(response, { results: [], unresponsive_engines: [["all", "crash"]] }),
    duckduckgo: (_, response) => sendHtml(response, '<form id="challenge-form"></form>', 202),
    exa_keyless: (_, response) => response.end("\u0000\u0001 not JSON"),
    tavily_keyless: fails(429, "Slow down", { "retry-after": "3600" }),
    firecrawl_keyless: (_, response) => sendHtml(response, "<title>Just a moment...</title>"),
    you_keyless: (_, response) => response.destroy(),
    langsearch: hangs,
    ollama: fails(401),
    marginalia: (_, response) => sendJson(response, { unexpected: true }),
    linkup: fails(402),
    parallel: (_, response) => sendHtml(response, "<h1>Bad gateway</h1>", 502),
    firecrawl: (_, response) =>
      response.writeHead(200, { "content-length": "999" }).write("{", () => response.destroy()),
    websearchapi: (_, response) => response.writeHead(301, { location: "/moved" }).end(),
    you: fails(400),
  };
  const ready = Promise.withResolvers<void>();
  let waiting = 2;
  const barrier = async (_, response) => {
    if (--waiting === 0) ready.resolve();
    await ready.promise;
    response.end();
  };
  const providers = { langsearch: { timeout_s: 0.3 }, tavily: { max_calls: 37 }, exa: { max_usd: 0.16 } };
  const web = await standIns(
    { ...failing, ...limited, perplexity: finds("a"), barrier },
    { providers, search: { tries: 2 } },
  );
  await operate(scratchFolder(), "providers balance", { provider: "serper", units: 41 });
  const script = join(scratchFolder(), "search.mjs");
  writeFileSync(
    script,
    `import { Corkboard, searchWeb } from ${JSON.stringify(pathToFileURL(packagePath("dist/index.js")))};
     const board = await Corkboard.open();
     await fetch("${web.url}/barrier");
     const results = [];
     await Promise.all([..."0123456789"].map(async (lane) => {
       for (let n = 0; n < 10; n++) results.push(await searchWeb(\`query \${process.pid} \${lane}\${n}\`, { board }));
     }));
     console.log(JSON.stringify(results));`,
  );

  const boards = [await newBoard(), await newBoard()];
  const runs = await Promise.all(boards.map(({ dir }) => start(process.execPath, [script], { cwd: dir }).finished));

  expect(runs).toMatchObject(Array(2).fill({ code: 0, stderr: "" }));
  const results = runs.flatMap(({ stdout }) => JSON.parse(stdout));
  expect(results.filter(({ hits }) => hits.length === 1)).toHaveLength(200);
  const asked = Object.groupBy(web.asked(), (name) => name);
  expect(Object.keys(asked)).toEqual(expect.arrayContaining(Object.keys(failing)));
  expect(["tavily", "exa", "serper", "perplexity"].map((name) => asked[name].length)).toEqual([
    37,
    22,
    41,
    200 - 22 - 41,
  ]);
  expect([...new Set(results.flatMap(({ traces }) => traces.map(({ status }) => status)))].sort()).toEqual(
    "bad_key bad_request blocked malformed no_credit ok over_budget rate_limited resting timed_out unavailable".split(
      " ",
    ),
  );
});
