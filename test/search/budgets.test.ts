import { describe, expect, it, onTestFinished, vi } from "vitest";
import { coverage, searchWeb } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson } from "../support/server.ts";
import { fails, finds, inOrder, standIns, statuses } from "./support.ts";

const run = (name: string, input = {}, host = {}) => operate(scratchFolder(), name, input, host);

describe("a provider's budget", () => {
  it.each([
    ["month", 1],
    ["life", 0],
  ])("for a %s is shared by boards, and leaves %i calls for the next month", async (period, later) => {
    const web = await standIns(
      { tavily: finds("a"), serper: finds("b") },
      { providers: { tavily: { max_calls: 2, period } } },
    );

    await searchWeb("one", { board: await newBoard() });
    await searchWeb("two");
    expect(statuses(await searchWeb("three", { board: await newBoard() }))).toEqual([
      "tavily over_budget",
      "serper ok",
    ]);
    web.asked();
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 32 * 86_400_000 });
    onTestFinished(() => void vi.useRealTimers());
    await searchWeb("four");

    expect(web.asked().filter((name) => name === "tavily")).toHaveLength(later);
  });

  it("cannot be raised by a board, and counts what the provider says a call cost", async () => {
    const exa = (_, response) => sendJson(response, { results: [], costDollars: { total: 0.002 } });
    const web = await standIns({ exa }, { providers: { exa: { max_usd: 0.01 } } });
    const board = await newBoard({ config: "providers.exa.max_usd = 100" });

    await searchWeb("one", { board });
    await searchWeb("two", { board });

    await expect(searchWeb("three", { board })).rejects.toThrow(/providers.exa.max_usd/);
    expect(web.asked()).toHaveLength(2);
    expect((await run("providers", { provider: "exa" })).output.providers).toMatchObject([
      { state: "over_budget", usd: 0.004 },
    ]);
  });

  it("is a dollar a month for a key that was set for another program", async () => {
    vi.stubEnv("OPENAI_API_KEY", "sk-for-something-else");

    expect((await run("providers", { provider: "openai" })).text).toContain("$0.00 of $1.00 this month");
  });
});

describe("caps", () => {
  it("of the call and of the board hold for queries sent together, and an estimate sends nothing", async () => {
    const web = await standIns({ serper: finds("a") });
    const board = await newBoard({ config: "budget.max_usd = 0.004" });
    const queries = [..."abcdefghij"];

    expect((await run("search", { queries, estimate: true })).output.estimatedUsd).toBeCloseTo(0.01);
    expect((await run("search", { queries, maxUsd: 0.003 })).output.usd).toBe(0.003);
    expect(web.asked()).toHaveLength(3);
    await operate(board.dir, "search", { queries, maxUsd: 1 });
    expect(web.asked()).toHaveLength(4);
    expect((await coverage(board)).spentUsd).toBeCloseTo(0.004);
    await expect(searchWeb("k", { board })).rejects.toMatchObject({ code: "budget_exceeded" });
  });
});

describe("the providers command", () => {
  it("shows health, budgets and what is missing, and sends nothing", async () => {
    const web = await standIns(
      { tavily: fails(401), serper: finds("a") },
      { providers: { serper: { max_calls: 9 }, exa: {} } },
    );
    await searchWeb("cork");
    web.asked();

    const { stdout } = await cli(["providers"]);

    expect(stdout).toMatch(/tavily +resting.*\n +search: For 30 min more, after bad_key/);
    expect(stdout).toMatch(/serper +ready +credit +search; 1 of 9 calls, \$0.0010 this month/);
    expect(stdout).toMatch(/search: tavily, serper\n.*Not set up: exa\./s);
    expect((await run("providers", { provider: "exa" })).text).toContain("Set EXA_API_KEY.");
    expect(web.asked()).toEqual([]);
  });

  it("sets a balance, which calls use up and only the user can raise", async () => {
    await standIns({ tavily: finds("a"), serper: finds("b") });
    const advanced = { native: { tavily: { search_depth: "advanced" } } };

    expect(await cliJson(["providers", "balance", "tavily", "3"])).toMatchObject({ balance: 3, unit: "credits" });
    await searchWeb("one", advanced);
    expect(statuses(await searchWeb("two", advanced))).toEqual(["tavily over_budget", "serper ok"]);

    for (const host of [{ caller: "agent" }, { confinedTo: "/" }]) {
      for (const change of [{ units: 2 }, { clear: true }]) {
        await expect(run("providers balance", { provider: "tavily", ...change }, host)).rejects.toMatchObject({
          code: "forbidden",
        });
      }
    }
    expect((await run("providers balance", { provider: "tavily", units: 0 }, { caller: "agent" })).output.balance).toBe(
      0,
    );
    expect((await run("providers balance", { provider: "tavily", clear: true })).output.state).toBe("ready");
  });

  it("tests one past the cache and, for the user, past its rest", async () => {
    const web = await standIns({ serper: inOrder(fails(403, "Unauthorized."), finds("a")) });
    const test = (host = {}) => run("providers test", { provider: "serper" }, host);

    expect(await cli(["providers", "test", "serper"])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("bad_key"),
    });
    expect((await test({ caller: "agent" })).output.trace.status).toBe("resting");
    for (const _ of [1, 2]) expect((await test()).text).toMatch(/serper works.*\nCost: \$0.0010/);
    expect(web.asked()).toHaveLength(3);
  });
});

it("doctor says which search keys cannot be read, and asks no provider", async () => {
  const web = await standIns({ serper: finds(), tavily: finds(), exa: finds() });
  const keys = async () => (await run("doctor")).output.checks.find(({ name }) => name === "search keys");

  expect(await keys()).toMatchObject({ status: "ok", detail: "Set for tavily, exa, serper. None was tried." });
  web.configure({ providers: { serper: { api_key: "MY_UNSET_KEY" }, tavily: { api_key: "!exit 1" } } });

  expect(await keys()).toMatchObject({
    status: "problem",
    detail: expect.stringMatching(/tavily.api_key exited with 1.*serper.api_key names a variable that is not set/),
  });
  expect(web.asked()).toEqual([]);
});
