import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { packageVersion } from "../../src/config/package.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { readManifest } from "../../src/hosts/pi/manifest.ts";
import { offeredTools as offeredInPi } from "../../src/hosts/pi/offered-tools.ts";
import { saveSetting } from "../../src/hosts/pi/setup/user-config.ts";
import { offeredTools } from "../../src/operations/tools.ts";
import { newBoard } from "../support/board.ts";
import { start } from "../support/cli.ts";
import { startPi } from "../support/pi.ts";
import { scratchFolder } from "../support/scratch.ts";
import { everythingStored, exaJobs, finds, standIns } from "./support.ts";

const PATIENCE = { timeout: 50_000 };

function says(pi, words: string) {
  const said = () => pi.events.find(({ message }) => String(message?.content ?? message).includes(words));
  return vi.waitUntil(said, PATIENCE);
}

/** Answers pi's dialogs in turn: with the choice that starts with each text, or with the text itself. */
async function answerDialogs(pi, ...answers: (string | boolean)[]) {
  for (const answer of answers) {
    const open = () => pi.events.find((event) => /^(select|input|confirm)$/.test(event.method) && !event.answered);
    const dialog = await vi.waitUntil(open, { ...PATIENCE, interval: 5 });
    dialog.answered = true;
    const value = dialog.options ? dialog.options.find((option) => option.startsWith(answer)) : answer;
    expect(value, `${answer} in ${dialog.options}`).toBeDefined();
    pi.send({
      type: "extension_ui_response",
      id: dialog.id,
      ...(dialog.method === "confirm" ? { confirmed: value } : { value }),
    });
  }
}

describe("in real pi", () => {
  it("/corkboard-setup sets a key, limits, the order, tools and the launcher, and /corkboard-status shows them", async () => {
    const web = await standIns({ exa: finds("a") });
    writeFileSync(homePath("config.toml"), `# My own note\n[providers.exa]\nbase_url = "${web.url}/exa"\n`);
    const [board, home] = [await newBoard(), scratchFolder()];
    const boardSettings = readFileSync(join(board.dir, "config.toml"), "utf8");
    const pi = await startPi({ cwd: board.dir, home });

    pi.send({ type: "prompt", message: "/corkboard-setup" });
    await answerDialogs(pi, "Providers", "exa (monthly): not set up", "Paste", " pasted-secret-key ", "Test");
    await answerDialogs(
      pi,
      "Limit its dollars",
      "1,5",
      "Limit its dollars",
      "$2.50",
      "Set its balance",
      "1,000",
      "Back",
      "Back",
    );
    await answerDialogs(pi, "Order", "search", "exxa", "search", "Exa, duckduckgo", "Back");
    await answerDialogs(pi, "Limits", "The most", "3", "Back");
    await answerDialogs(pi, "Tools", "corkboard_scrape: on", "Back", "Command-line", true, "Done");
    await vi.waitUntil(() => pi.events.some(({ type }) => type === "response"), PATIENCE);
    pi.send({ type: "prompt", message: "/corkboard-status" });
    const status = await says(pi, "Asked in this order");
    await pi.call("corkboard_triage");

    for (const words of ["exa works", "expected a number", 'Did you mean "exa"']) await says(pi, words);
    expect(status.message.content).toMatch(
      /exa +ready .*of \$2.50 this month; 1,000 calls left.*search: exa, duckduckgo/s,
    );
    expect(loadSettings()).toMatchObject({
      budget: { max_usd: 3 },
      providers: { exa: { api_key: "pasted-secret-key" } },
    });
    expect(readFileSync(homePath("config.toml"), "utf8")).toMatch(/^# My own note\n/);
    expect(statSync(homePath("config.toml")).mode & 0o777).toBe(0o600);
    expect(readFileSync(join(board.dir, "config.toml"), "utf8")).toBe(boardSettings);
    expect(everythingStored(board.dir) + JSON.stringify([pi.events, pi.agentRequests])).not.toContain("pasted-secret");
    const tools = pi.agentRequests[0].body.tools.map(({ name }) => name);
    expect([tools.includes("corkboard_ask"), tools.includes("corkboard_scrape")]).toEqual([true, false]);
    expect((await start(join(home, ".local/bin/corkboard"), ["--version"]).finished).stdout).toContain(
      packageVersion(),
    );
  });

  it("a research job tells pi when it is done, also after a restart", async () => {
    const exa = exaJobs();
    await standIns({ exa: exa.behaviour });
    const cwd = scratchFolder();
    const first = await startPi({ cwd });
    const { text } = await first.call("corkboard_ask", { action: "research", query: "Who paid?" });
    expect(text).toContain("A message will say when it is done");
    expect(await first.quit()).toMatchObject({ code: 0, stderr: "" });

    exa.finish();
    const pi = await startPi({ cwd });
    const news = await says(pi, "(done, exa");
    expect(readFileSync(news.message.content.match(/Report: (.*)/)[1], "utf8")).toContain("Boulton paid");
    expect([exa.started, pi.agentRequests.length]).toEqual([1, 0]);

    await pi.call("corkboard_ask", { action: "research", query: "Who built it?" });
    pi.endTurn();
    await vi.waitUntil(
      () => /done, exa[^\\]*Who built it/.test(JSON.stringify(pi.agentRequests.at(-1).body)),
      PATIENCE,
    );
  });
});

it.each([
  [false, "", {}],
  [true, "", { TAVILY_API_KEY: "a-test-key" }],
  [true, "", { SEARCH_LINKUP_API_KEY: "a-test-key" }],
  [false, "", { SERPER_API_KEY: "a-test-key" }],
  [true, '[providers.exa]\napi_key = "!pass exa"', {}],
  [false, '[providers.exa]\napi_key = "MY_EXA_KEY"', {}],
  [true, '[Providers.Exa]\nAPI_KEY = "MY_EXA_KEY"', { MY_EXA_KEY: "a-test-key" }],
  [true, '[providers.anthropic]\napi_key = "a-test-key"', {}],
  [false, "[providers.exa]\nmax_usd = 1", {}],
  [false, "[providers.exa]\nenabled = false", { EXA_API_KEY: "a-test-key" }],
  [false, "[search]\nanswer_providers = []\nresearch_providers = []", { EXA_API_KEY: "a-test-key" }],
  [false, '[providers.custom]\ncommand = "mine"', {}],
  [true, '[providers.custom]\ncommand = "mine"\ncapabilities = ["answer"]', {}],
])("corkboard_ask is offered (%s) alike in pi and MCP with %j and %j", async (offered, config, env) => {
  writeFileSync(homePath("config.toml"), config);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const cwd = scratchFolder();

  const inMcp = (await offeredTools({ caller: "agent", cwd })).map(({ name }) => name);

  expect(inMcp.includes("corkboard_ask")).toBe(offered);
  expect(await offeredInPi(readManifest(), cwd)).toEqual(inMcp);
});

it("a board's own provider brings corkboard_ask to pi only while the board is trusted", async () => {
  const { dir } = await newBoard({ config: '[providers.exa]\napi_key = "a-test-key"' });
  expect(await offeredInPi(readManifest(), dir)).toContain("corkboard_ask");
  vi.stubEnv("CORKBOARD_HOME", scratchFolder());
  expect(await offeredInPi(readManifest(), dir)).not.toContain("corkboard_ask");
});

it.each([
  [
    "in place",
    "\ufeff[search] # mine\r\nmode = 'research'\r\n\r\n[providers.exa]\r\nmax_calls = 1\r\napi_key = 'old'\r\n",
    "config.toml",
  ],
  [
    "anew, keeping the old file",
    "search.mode = 'research' # mine\nproviders.exa = { max_calls = 1, api_key = 'old' }",
    "config.toml.bak",
  ],
])("a setting is saved %s, and no other changes", (_, source, withComment) => {
  writeFileSync(homePath("config.toml"), source);

  saveSetting(["providers", "exa", "api_key"], 'new "key" \\ #1');
  saveSetting(["providers", "exa", "max_calls"], undefined);
  saveSetting(["providers", "brave", "max_calls"], undefined);
  expect(() => saveSetting(["providers", "exa", "max_calls"], 1.5)).toThrow(/Not saved/);

  expect(loadSettings().search.mode).toBe("research");
  expect(loadSettings().providers.exa).toEqual({ api_key: 'new "key" \\ #1' });
  expect(readFileSync(homePath(withComment), "utf8")).toContain("# mine");
});
