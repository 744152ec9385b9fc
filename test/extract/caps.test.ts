import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { latestRuns } from "../../src/board/runs.ts";
import { coverage, extractMemos, listMemos } from "../../src/index.ts";
import { cli, startCli } from "../support/cli.ts";
import { type ModelPrompt, Scripted, serveModel, useModelAt } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { readPlainly } from "../support/reading-model.ts";
import { sendJson, serve } from "../support/server.ts";
import { circleBoard, longTexts } from "./circle.ts";

/** A model that always talks for as long as it may. */
function spendthrift(prompt: ModelPrompt) {
  return new Scripted({ text: JSON.stringify(readPlainly(prompt)), outputTokens: prompt.maxTokens });
}

/** What the stand-in would bill for Sonnet, worked out apart from the code under test. */
function billed(prompts: ModelPrompt[]): number {
  return prompts.reduce(
    (sum, p) => sum + (Math.ceil((p.system.length + p.user.length) / 4) * 2 + p.maxTokens * 10) / 1e6,
    0,
  );
}

describe("an estimate", () => {
  it("counts the calls that follow, and spends nothing", async () => {
    const model = await serveModel(spendthrift);
    const board = await circleBoard(longTexts(12));

    const { estimate } = await extractMemos(board, { estimate: true });
    expect(model.requests).toEqual([]);
    const result = await extractMemos(board);

    expect(estimate.calls).toBe(result.calls);
    expect(estimate.usd).toBeGreaterThan(0);
    expect(result.spentUsd).toBeCloseTo(billed(model.prompts), 9);
    expect(result.spentUsd).toBeLessThan(estimate.worstCaseUsd);
    expect((await coverage(board)).spending).toMatchObject([{ step: "extract", model: "claude-sonnet-5-5", calls: 3 }]);
  });
});

describe("a cap", () => {
  it.each([0.1, 0.03])("of $%d still buys work, then stops and says what is left", async (maxUsd) => {
    const model = await serveModel(spendthrift);
    const board = await circleBoard(longTexts(30));

    const { output, text, failed } = await operate(board.dir, "extract", { maxUsd });

    expect(output).toMatchObject({ memos: 1, stopped: { code: "budget_exceeded" } });
    expect(billed(model.prompts)).toBeLessThanOrEqual(maxUsd);
    expect(text).toMatch(/this call's cap.*Left: \d\d passages/s);
    expect(failed).toBe(false);
  });

  it("of the board cannot be raised by a call or the environment", async () => {
    const model = await serveModel(spendthrift);
    vi.stubEnv("CORKBOARD_BUDGET_MAX_USD", "100");
    const board = await circleBoard(longTexts(30), { config: "[budget]\nmax_usd = 0.2" });

    const result = await extractMemos(board, { maxUsd: 50 });

    expect(result.stopped.message).toContain("the board's cap of $0.20");
    expect(billed(model.prompts)).toBeLessThanOrEqual(0.2);
  });

  it("holds for eight extractions in two processes", async () => {
    let mostAtOnce = 0;
    let atOnce = 0;
    const model = await serveModel(async (prompt) => {
      mostAtOnce = Math.max(mostAtOnce, ++atOnce);
      await sleep(150);
      atOnce--;
      return spendthrift(prompt);
    });
    const board = await circleBoard(longTexts(120), { config: "[budget]\nmax_usd = 1" });
    const script = `import { Corkboard, extractMemos } from "corkboard";
      await Promise.all([1, 2, 3, 4].map(async () => extractMemos(await Corkboard.open())));`;
    writeFileSync(join(board.dir, "four.ts"), script);

    const ends = await Promise.all([1, 2].map(() => cli(["run", "four.ts"], { cwd: board.dir })));

    expect(ends).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(mostAtOnce).toBeGreaterThan(1);
    expect(billed(model.prompts)).toBeLessThanOrEqual(1);
    expect(billed(model.prompts)).toBeGreaterThan(0.9);
    expect((await coverage(board)).spentUsd).toBeCloseTo(billed(model.prompts), 9);
    const days = model.prompts.flatMap(({ user }) => user.match(/on day \d+/g) ?? []);
    expect(new Set(days).size).toBe(days.length);
  });

  it("holds for a model with no listed price, which counts at the ceiling", async () => {
    const model = await serveModel(spendthrift);
    const board = await circleBoard(longTexts(30), { config: "[budget]\nmax_usd = 3" });

    const { output, notices } = await operate(board.dir, "extract", { model: "claude-unheard-of" });

    const tokensOut = model.prompts.reduce((sum, { maxTokens }) => sum + maxTokens, 0);
    expect(output.stopped.message).toContain("the board's cap of $3.00");
    expect(output.spentUsd).toBeGreaterThan((tokensOut * 180) / 1e6);
    expect(output.spentUsd).toBeLessThanOrEqual(3);
    expect(notices).toEqual([expect.stringContaining("claude-unheard-of has no known price, so it counts at $30 in")]);
  });

  it("counts what a killed process had reserved, and takes over its work at once", async () => {
    let answer = false;
    const model = await serveModel((prompt) => (answer ? readPlainly(prompt) : new Promise(() => {})));
    const board = await circleBoard(longTexts(1));
    const { child, finished } = startCli(["extract"], { cwd: board.dir });
    await vi.waitUntil(() => model.prompts.length === 1, { timeout: 30_000 });
    expect(await extractMemos(board)).toMatchObject({ busy: 1, calls: 0 });
    child.kill("SIGKILL");
    await finished;

    answer = true;
    expect(await extractMemos(board)).toMatchObject({ busy: 0, memos: 1 });
    const [lost] = latestRuns(board, { limit: 9, problemsOnly: true });
    expect(lost.status).toBe("possibly_spent");
    expect((await coverage(board)).spentUsd).toBeGreaterThan(lost.usd);
  });
});

describe("a failing service", () => {
  it("that does not say what a reply cost is charged its worst case", async () => {
    const message = { content: [{ type: "text", text: '{"memos":[]}' }], stop_reason: "end_turn", usage: {} };
    useModelAt((await serve((_request, response) => sendJson(response, message))).url);

    const result = await extractMemos(await circleBoard(["James Watt met Matthew Boulton."]));

    expect(result.stopped.message).toContain("usage.input_tokens");
    expect(result.spentUsd).toBeGreaterThan(0.1);
  });

  it.each([429, 529])("that answers %d is given fewer requests at once, and the work ends", async (status) => {
    let atOnce = 0;
    await serveModel(async (prompt) => {
      const crowded = ++atOnce > 1;
      await sleep(30);
      atOnce--;
      return crowded ? new Scripted({ status, headers: { "retry-after": "0.05" } }) : readPlainly(prompt);
    });
    const board = await circleBoard(longTexts(30));

    const result = await extractMemos(board);

    expect(result).toMatchObject({ left: 0, evidenceAdded: 29 });
    expect(result.stopped).toBeUndefined();
  });

  it("that refuses the key stops the work, keeps the queue, and never shows the key", async () => {
    await serveModel(() => new Scripted({ status: 401, text: `bad key ${process.env.ANTHROPIC_API_KEY}` }));
    const board = await circleBoard(longTexts(2));

    const { code, stdout } = await cli(["extract"], { cwd: board.dir });

    expect(code).toBe(1);
    expect(stdout).toMatch(/Check ANTHROPIC_API_KEY.*Left: 2 passages.*\$0\.00/s);
    expect(stdout + JSON.stringify(latestRuns(board, { limit: 99 }))).not.toContain(process.env.ANTHROPIC_API_KEY);
  });
});

it("keeps what was done when cancelled", async () => {
  const cancel = new AbortController();
  const model = await serveModel((prompt) => {
    if (model.prompts.length === 1) return readPlainly(prompt);
    cancel.abort();
    return new Promise(() => {});
  });
  const board = await circleBoard(longTexts(12), { config: "[llm]\nconcurrency = 1" });

  expect(await extractMemos(board, { signal: cancel.signal })).toMatchObject({
    stopped: { code: "cancelled" },
    left: 7,
  });
  expect(listMemos(board)).toMatchObject([{ sourceCount: 5 }]);
});
