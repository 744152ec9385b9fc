import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { operationCalled } from "../../src/operations/table.ts";
import { circleBoard, longTexts } from "../extract/circle.ts";
import { newBoard } from "../support/board.ts";
import { Scripted, serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { startPi } from "../support/pi.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { FIRST_NAMES, growUntilDone, serveWorld, worldModel } from "../support/world.ts";

const PATIENCE = { timeout: 50_000 };

function toolsIn(request): string[] {
  return request.body.tools.map(({ name }) => name).filter((name) => name.startsWith("corkboard_"));
}

it("runs the whole loop on pi's own model, and a second run asks nobody anything", async () => {
  const world = await serveWorld();
  const asked = [];
  const pi = await startPi({
    cwd: scratchFolder(),
    read(prompt) {
      asked.push(prompt);
      return new Scripted({ toolCalls: [{ name: "reply", input: worldModel(prompt) }] });
    },
  });
  const results = [];
  const call = async (action: string, input = {}) => {
    const result = await pi.call(`corkboard_${operationCalled(action).tool}`, { action, ...input });
    expect(result, result.text).toMatchObject({ isError: false });
    results.push(result);
    return result.output;
  };

  await call("init", { dir: "poets" });
  await call("add", { names: FIRST_NAMES });
  expect(await growUntilDone(call)).toBeGreaterThan(1);

  const { items } = await call("memos");
  expect(
    items.map(({ targetNames, meta, evidence }) => [meta.kind, ...targetNames, evidence[0].quote.slice(0, 30)]).sort(),
  ).toEqual([
    ["met", "Lord Byron", "Percy Shelley", "Percy Shelley met Lord Byron b"],
    ["paid", "Lord Byron", "John Polidori", "Lord Byron paid John Polidori "],
    ["paid", "Percy Shelley", "William Godwin", "Percy Shelley paid William God"],
  ]);
  expect(await call("coverage")).toMatchObject({ nodes: 4, fodder: 3 });
  expect((await call("verify")).ok).toBe(true);
  expect(results.some(({ usage }) => usage?.cost.total > 0)).toBe(true);
  expect(pi.events.some(({ type }) => type === "tool_execution_update")).toBe(true);

  const before = [world.requestCount(), asked.length];
  expect(await growUntilDone(call)).toBe(1);
  expect([world.requestCount(), asked.length]).toEqual(before);
  expect(await pi.quit()).toMatchObject({ code: 0, stderr: "" });
});

it("adds at most 7,000 bytes to a request with every tool on, and explains the rest on demand", async () => {
  const env = { EXA_API_KEY: "exa-test-key" };
  const [bare, ours] = await Promise.all([
    startPi({ cwd: scratchFolder(), args: [] }),
    startPi({ cwd: scratchFolder(), env }),
  ]);

  await bare.call("read", { path: "nothing" });
  const help = await ours.call("corkboard_extract", { help: true });
  const mistake = await ours.call("corkboard_edit", { action: "add", nmes: ["Lord Byron"] });

  const [bareBytes, ourBytes] = [bare, ours].map(({ agentRequests }) =>
    Buffer.byteLength(JSON.stringify(agentRequests[0].body)),
  );
  expect(toolsIn(ours.agentRequests[0])).toHaveLength(7);
  expect(ours.agentRequests[0].system).toContain("grow the board");
  expect(ourBytes - bareBytes).toBeLessThanOrEqual(7000);
  expect(help.text).toMatch(/maxTokens\?: integer\. The longest reply/);
  expect(mistake).toMatchObject({ isError: true, text: expect.stringMatching(/nearest is "names".*aliases\?:/s) });
});

it("offers neither a tool that is switched off nor ask without a provider", async () => {
  writeFileSync(homePath("config.toml"), '[tools]\ndisabled = ["corkboard_scrape"]');
  const pi = await startPi({ cwd: scratchFolder() });

  await pi.call("corkboard_triage");

  expect(toolsIn(pi.agentRequests[0]).sort()).toEqual(
    ["edit", "extract", "query", "search", "triage"].map((name) => `corkboard_${name}`),
  );
});

it("keeps what was done when the user presses Esc", async () => {
  const model = await serveModel((prompt) =>
    model.prompts.length === 1 ? readPlainly(prompt) : new Promise(() => {}),
  );
  const board = await circleBoard(longTexts(12), { config: "[llm]\nconcurrency = 1" });
  const pi = await startPi({ cwd: board.dir });

  const extraction = pi.call("corkboard_extract");
  await vi.waitUntil(() => model.prompts.length === 2, PATIENCE);
  pi.send({ type: "abort" });

  expect((await extraction).text).toMatch(/1 new memo.*Cancelled/s);
  expect((await operate(board.dir, "coverage")).output).toMatchObject({
    memos: 1,
    queues: { passagesAwaitingModel: 7 },
  });
  expect((await pi.quit()).code).toBe(0);
});

it("has commands for the person, and lets only them trust a board", async () => {
  const sent = await newBoard({ config: '[network]\nallow = ["127.0.0.1"]' });
  sent.db.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  const dir = join(scratchFolder(), "received");
  cpSync(sent.dir, dir, { recursive: true });
  const pi = await startPi({ cwd: dir });
  const answerWith = async (confirmed: boolean) => {
    const question = await vi.waitUntil(
      () => pi.events.find((event) => event.method === "confirm" && !event.answered),
      PATIENCE,
    );
    question.answered = true;
    pi.send({ type: "extension_ui_response", id: question.id, confirmed });
  };
  const says = (words: string) =>
    vi.waitUntil(() => pi.events.some(({ message }) => String(message?.content).includes(words)), PATIENCE);

  pi.send({ type: "prompt", message: "/corkboard-coverage" });
  await says("0 nodes, 0 memos");
  pi.send({ type: "prompt", message: "/corkboard-view" });
  await says(join(dir, "corkboard.html"));

  const [look] = await Promise.all([pi.call("corkboard_triage"), answerWith(false)]);
  expect(look.text).toContain("not trusted");
  expect((await pi.call("corkboard_edit", { action: "trust" })).isError).toBe(true);

  pi.send({ type: "prompt", message: "/corkboard-trust" });
  await answerWith(true);
  await vi.waitUntil(async () => (await operate(dir, "coverage")).notices.length === 0, PATIENCE);
});
