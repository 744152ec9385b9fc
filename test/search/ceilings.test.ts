import { expect, it, onTestFinished, vi } from "vitest";
import { coverage, searchWeb } from "../../src/index.ts";
import { ledger } from "../../src/search/ledger/database.ts";
import { usageOf } from "../../src/search/ledger/usage.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson } from "../support/server.ts";
import { claudeTurn } from "./providers/contracts/models.ts";
import { finds, standIns, statuses } from "./support.ts";

const queries = [..."abcdefghij"];

/** Claude, reading this many tokens after each search that it is allowed. */
const reading =
  (tokens: number) =>
  ({ body }, response) => {
    const searches = JSON.parse(body).tools[0].max_uses;
    const usage = {
      input_tokens: searches * tokens,
      output_tokens: 4096,
      server_tool_use: { web_search_requests: searches },
    };
    sendJson(response, { ...claudeTurn([{ url: "https://example.org/" }]), usage });
  };

it.each([
  ["the call's cap", {}, "", { maxUsd: 2.5 }],
  ["the board's cap", {}, "budget.max_usd = 2.5", {}],
  ["the provider's budget", { max_usd: 2.5 }, "", {}],
])("%s holds when a model fills its context at every search, ten queries at once", async (_, claude, config, input) => {
  const web = await standIns({ claude: reading(1_000_000) }, { providers: { claude } });
  const dir = config ? (await newBoard({ config })).dir : scratchFolder();

  const { output } = await operate(dir, "search", { queries, ...input });

  expect(web.bodies().map(({ tools }) => tools[0].max_uses)).toEqual([3, 1]);
  expect(output.usd).toBeCloseTo(2.06048, 5);
  expect(usageOf("claude", "month").usd).toBeCloseTo(output.usd, 5);
  expect(JSON.stringify(output)).toContain("Limited to fit a cap");
});

it("cheap calls wait for each other under a provider's budget, and all are made", async () => {
  await standIns({ claude: reading(5000) }, { providers: { claude: { max_usd: 1 } } });
  const { output } = await operate(scratchFolder(), "search", { queries });
  expect(output.results.flatMap(statuses)).toEqual(queries.map(() => "claude ok"));
  expect((await searchWeb("a")).traces).toMatchObject([{ cached: true }]);
});

it("a research job is charged its ceiling, and then once at what it cost", async () => {
  const output = [{ type: "message", content: [{ text: "Done." }] }];
  const done = { id: "r1", status: "completed", output, usage: { input_tokens: 100_000, output_tokens: 10_000 } };
  await standIns({ openai: (_, response) => sendJson(response, done) });
  const board = await newBoard({ config: "budget.max_usd = 20" });

  const [{ jobId, usd }] = (await operate(board.dir, "research", { query: "Who paid?" })).output.jobs;
  expect(usd).toBeCloseTo(9.68);
  const looks = await Promise.all([1, 2].map(() => operate(board.dir, "research", { jobId })));

  const counted = [looks[0].output.jobs[0].usd, usageOf("openai", "month").usd, (await coverage(board)).spentUsd];
  expect(counted).toEqual(counted.map(() => expect.closeTo(0.3, 6)));
});

it("a budget of 30 days outlasts the month's end, and counts a month stored as one row", async () => {
  await standIns(
    { tavily: finds("a"), serper: finds("b") },
    { providers: { tavily: { max_calls: 1, period: "30_days" } } },
  );
  onTestFinished(() => void vi.useRealTimers());
  const on = async (day: string) => {
    vi.useFakeTimers({ toFake: ["Date"], now: new Date(day) });
    return statuses(await searchWeb(day))[0];
  };
  ledger().run("INSERT INTO usage (provider, month, calls, usd) VALUES ('tavily', '2030-01', 1, 0)");

  expect([await on("2030-02-20"), await on("2030-03-25"), await on("2030-04-20"), await on("2030-04-26")]).toEqual([
    "tavily over_budget",
    "tavily ok",
    "tavily over_budget",
    "tavily ok",
  ]);
});
