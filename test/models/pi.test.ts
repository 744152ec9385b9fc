import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { latestRuns } from "../../src/board/runs.ts";
import { packagePath } from "../../src/config/package.ts";
import { factsOf } from "../../src/hosts/pi/model-facts.ts";
import { circleBoard, longTexts } from "../extract/circle.ts";
import { piProvider, serveChat } from "../support/chat-server.ts";
import { type ModelPrompt, Scripted, serveModel } from "../support/model-server.ts";
import { startPi } from "../support/pi.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { freePort } from "../support/server.ts";

const ONE = ["James Watt met Matthew Boulton."];
const reply = (input: unknown) => ({ name: "reply", input });
const plainly = (prompt: ModelPrompt) => new Scripted({ toolCalls: [reply(readPlainly(prompt))] });

/** pi on a board, with every request that corkboard made of its model. */
async function piOn(board, answer: (prompt: ModelPrompt, count: number) => unknown, options = {}) {
  const asked: (ModelPrompt & { at: number })[] = [];
  const read = (prompt: ModelPrompt) => answer(prompt, asked.push({ ...prompt, at: Date.now() }));
  const pi = await startPi({ cwd: board.dir, read, ...options });
  return { asked, extract: async (input = {}) => (await pi.call("corkboard_extract", input)).output };
}

describe("a price", () => {
  it("holds for a login that is billed by the token", async () => {
    const logins = {
      anthropic: { type: "oauth", access: "sk-ant-oat-test", refresh: "none", expires: Date.now() + 1e9 },
    };
    const { asked, extract } = await piOn(await circleBoard(ONE), plainly, { logins });

    expect(await extract({ maxUsd: 0.001 })).toMatchObject({ stopped: { code: "budget_exceeded" } });
    expect(asked).toEqual([]);
    const result = await extract();
    expect([result.memos, result.spentUsd > 0, result.unpricedTokens]).toEqual([1, true, 0]);
    expect(JSON.stringify(asked[0].body)).toContain('"effort":"low"');
  });

  it("is the ceiling where pi lists none, and absent only on a flat plan", () => {
    const cost = { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 };
    const priceOf = (provider: string, isSubscription = false) => {
      const registry = { isUsingOAuth: () => true, getProvider: () => ({ auth: { oauth: { isSubscription } } }) };
      return factsOf(registry, { provider, id: "m", baseUrl: "https://example.org", cost }, "low").price?.output;
    };

    expect([priceOf("openrouter"), priceOf("anthropic", true), priceOf("openai-codex", true)]).toEqual([
      180,
      180,
      undefined,
    ]);
  });

  it("covers the thinking that pi adds to a request", async () => {
    const talks = (prompt) => new Scripted({ ...plainly(prompt).reply, outputTokens: prompt.maxTokens });
    const { extract } = await piOn(await circleBoard(ONE), talks);

    const result = await extract({ model: "claude-haiku-4-5", maxUsd: 0.03 });

    expect(result.memos).toBe(1);
    expect(result.spentUsd).toBeLessThanOrEqual(0.03);
  });

  it("of a virtual model is that of the model it routes to, and its unknown limit is not sent as zero", async () => {
    const router = join(scratchFolder(), "router.ts");
    writeFileSync(
      router,
      `export default (pi) => pi.registerVirtualModel({ provider: "router", id: "auto", name: "Auto",
        route: (_request, ctx) => ({ model: ctx.modelRegistry.find("anthropic", "claude-sonnet-5-5"), thinkingLevel: "low" }) });`,
    );
    const board = await circleBoard(ONE, { config: "" });
    const { asked, extract } = await piOn(board, plainly, {
      args: ["-e", packagePath(), "-e", router, "--model", "router/auto"],
    });

    const result = await extract();

    expect(asked[0].maxTokens).toBeGreaterThan(8000);
    expect(result).toMatchObject({ extractor: "auto", memos: 1, spentUsd: expect.closeTo(0.005, 2) });
  });
});

describe("a failure", () => {
  it("that is a refusal is charged, and set aside like any unusable reply", async () => {
    const { asked, extract } = await piOn(await circleBoard(ONE), () => new Scripted({ text: "", stop: "refusal" }));

    const first = await extract();
    for (let round = 0; round < 3; round++) await extract();

    expect([first.failed, first.stopped, first.spentUsd > 0]).toEqual([1, undefined, true]);
    expect(asked).toHaveLength(2);
  });

  it("that is a dropped connection counts at its worst case", async () => {
    const board = await circleBoard(ONE);
    const { extract } = await piOn(board, (prompt, count) =>
      count === 1 ? new Scripted({ hangUp: true }) : plainly(prompt),
    );

    const result = await extract();

    expect([result.memos, result.spentUsd > 0.1]).toEqual([1, true]);
    expect(latestRuns(board, { limit: 9, problemsOnly: true })).toMatchObject([{ status: "possibly_spent" }]);
  });

  it("that is a refused connection costs nothing", async () => {
    const model = { id: "gpt-5", cost: { input: 1, output: 1, cacheRead: 1, cacheWrite: 1 } };
    const providers = { down: piProvider(`http://127.0.0.1:${await freePort()}/v1`, model) };
    const { extract } = await piOn(await circleBoard(ONE), plainly, { providers });

    expect(await extract({ model: "down/gpt-5" })).toMatchObject({ stopped: { code: "model_failed" }, spentUsd: 0 });
  });

  it("that names a time to wait is not retried sooner", async () => {
    const busy = new Scripted({ status: 429, headers: { "retry-after": "1.5" } });
    const { asked, extract } = await piOn(await circleBoard(ONE), (prompt, count) =>
      count === 1 ? busy : plainly(prompt),
    );

    expect(await extract()).toMatchObject({ memos: 1 });
    expect(asked[1].at - asked[0].at).toBeGreaterThanOrEqual(1490);
  });
});

it("keeps every call of the reply tool", async () => {
  const board = await circleBoard([...ONE, "William Small taught Thomas Jefferson."]);
  const oneEach = (prompt) => readPlainly(prompt).memos.map((memo) => reply({ memos: [memo], candidates: [] }));
  const { extract } = await piOn(board, (prompt) => new Scripted({ toolCalls: oneEach(prompt) }));

  expect(await extract()).toMatchObject({ calls: 1, memos: 2 });
});

it("reads with a local model of 4,096 tokens, which a key does not displace", async () => {
  const claude = await serveModel(readPlainly);
  const server = await serveChat({ contextTokens: 4096 });
  const board = await circleBoard(longTexts(15), { config: '[llm]\ndefault_model = "claude-haiku-5-5"' });
  const calls = join(scratchFolder(), "calls.ts");
  // The local model would be the agent too, so the agent's model hands over to it just before the tool runs.
  writeFileSync(
    calls,
    `export default (pi) => pi.on("tool_call", async (_event, ctx) => void (await pi.setModel(ctx.modelRegistry.find("local", "small"))));`,
  );
  const { extract } = await piOn(board, plainly, {
    args: ["-e", packagePath(), "-e", calls],
    providers: { local: piProvider(server.baseUrl, { id: "small", contextWindow: 4096 }) },
  });

  expect(await extract()).toMatchObject({ extractor: "small", left: 0, failed: 0, spentUsd: 0 });
  expect(server.prompts[0].body).toMatchObject({ response_format: { type: "json_schema" } });
  expect(claude.requests).toEqual([]);
});
