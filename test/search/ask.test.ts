import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { coverage, getFodder, ingest } from "../../src/index.ts";
import { watchJobs } from "../../src/search/ask/watch-jobs.ts";
import { newBoard } from "../support/board.ts";
import { cliJson, startCli } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson } from "../support/server.ts";
import { everythingStored, exaJobs, fails, hangs, inOrder, reply, standIns, statuses } from "./support.ts";

const PATIENCE = { timeout: 50_000 };
const run = (name: string, input = {}, host = {}) => operate(scratchFolder(), name, input, host);

function answers(_, response) {
  const cited = reply([{ url: "soho", content: "A snippet of the page." }, "soho#again", "javascript://x"]);
  sendJson(response, { ...cited, answer: "Boulton paid for it.", citations: cited.results });
}

function skipAhead(minutes: number) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + minutes * 60_000 });
  onTestFinished(() => void vi.useRealTimers());
}

describe("answers", () => {
  it("are cited, fall through a failure, and are paid for once", async () => {
    const web = await standIns({ exa: fails(402), tavily: answers });

    const first = await cliJson(["answer", "Who paid for the engine?"]);
    const again = await run("answer", { queries: ["Who paid for the engine?", "Who built it?"] });

    expect(first).toMatchObject({ usd: 0.008, answers: [{ provider: "tavily", text: "Boulton paid for it." }] });
    expect(first.answers[0].citations.map(({ url }) => url)).toEqual(["https://example.org/soho"]);
    expect(again.output.answers.map(statuses)).toEqual([["tavily ok"], ["exa resting", "tavily ok"]]);
    expect(again.text).toContain(
      "[tavily's words, not evidence] Boulton paid for it.\nCites:\n- soho: https://example.org/soho",
    );
    expect(web.asked()).toEqual(["exa", "tavily", "tavily"]);
    await run("answer", { queries: ["Who built it?"], fresh: true });
    expect(web.asked()).toEqual(["tavily"]);
  });

  it("queue their citations as pages to fetch, and none of their prose", async () => {
    await standIns({ tavily: answers });
    const board = await newBoard();

    const { output } = await operate(board.dir, "answer", { queries: ["Who paid?"], queue: true });

    expect(getFodder(board, output.answers[0].fodderIds[0])).toMatchObject({ status: "pending", text: "" });
    expect(await coverage(board)).toMatchObject({ memos: 0, spentUsd: 0.008 });
  });

  it("are refused before any is paid for when the call is wrong or over its cap", async () => {
    const web = await standIns({ tavily: answers });

    await expect(run("answer", { queries: ["who", "paid", "Watt?"] })).rejects.toThrow(/quotation marks/);
    await expect(run("answer", { queries: Array(11).fill("Who paid?") })).rejects.toThrow(/10/);
    await expect(run("answer", { queries: ["Who paid?"], queue: true })).rejects.toMatchObject({ code: "no_board" });
    expect(await run("answer", { queries: ["Who paid?"], maxUsd: 0 })).toMatchObject({ failed: true });
    expect(web.asked()).toEqual([]);
  });
});

describe("a research job", () => {
  it("outlives its process, saves its report, and queues its citations but never its prose", async () => {
    const exa = exaJobs();
    await standIns({ exa: exa.behaviour });
    const board = await newBoard();

    const started = await cliJson(["research", "Who paid for the engine?", "--queue"], { cwd: board.dir });
    expect(started).toMatchObject({ started: true, usd: 0.1, jobs: [{ state: "running", provider: "exa" }] });
    expect((await operate(board.dir, "research")).text).toContain("1 job running");
    expect((await run("research")).output.jobs).toEqual([]);
    const waiting = operate(
      board.dir,
      "research",
      { jobId: started.jobs[0].jobId, wait: true },
      { onProgress: () => exa.finish() },
    );
    const [job] = (await waiting).output.jobs;

    expect(job.reportPath).toBe(join(board.dir, "research", `${job.jobId}.md`));
    expect(readFileSync(job.reportPath, "utf8")).toMatch(/Boulton paid.*<https:\/\/example.org\/soho>/s);
    expect(getFodder(board, job.fodderIds[0])).toMatchObject({ status: "pending", title: "Soho" });
    expect(await ingest(board, [job.reportPath])).toMatchObject({
      sources: [],
      failed: [{ reason: expect.stringContaining("never evidence") }],
    });
    expect((await coverage(board)).spentUsd).toBe(0.1);

    rmSync(job.reportPath);
    expect((await operate(board.dir, "research", { jobId: job.jobId })).output.report).toContain("Boulton paid");
  });

  it("is started once by calls at the same time or later, and again only when it has ended and is asked for fresh", async () => {
    const exa = exaJobs();
    await standIns({ exa: exa.behaviour });
    const ask = async (query: string, fresh = false) => (await run("research", { query, fresh })).output.jobs[0].jobId;

    const ids = await Promise.all([ask("Who paid?"), ask("who  paid?"), ask("Who paid?", true)]);
    exa.finish();
    ids.push(await ask("Who paid?"), await ask("Who paid?"));

    expect([new Set(ids).size, exa.started]).toEqual([1, 1]);
    expect(await ask("Who paid?", true)).not.toBe(ids[0]);
    expect(exa.started).toBe(2);
  });

  it.each([
    ["times out", hangs],
    ["breaks the server", fails(500)],
    ["is cut off", (_, response) => response.destroy()],
    ["gets no id", (_, response) => sendJson(response, {})],
  ])("is not sent again, nor to another provider, when its start %s", async (name, exa) => {
    const web = await standIns(
      { exa, tavily: fails(400) },
      { providers: { exa: { timeout_s: name === "times out" ? 1 : 30 } } },
    );

    for (const usd of [0.1, 0]) {
      expect(await run("research", { query: "Who paid?" })).toMatchObject({
        failed: true,
        output: { usd, jobs: [{ state: "unknown" }] },
        text: expect.stringContaining("may be running and paid for"),
      });
    }
    expect(web.asked()).toEqual(["exa"]);
  });

  it("is not sent again after its process is killed while starting it", async () => {
    const web = await standIns({ exa: hangs });
    const { child, finished } = startCli(["research", "Who paid?"]);
    await vi.waitUntil(() => web.requests.length === 1, PATIENCE);
    child.kill("SIGKILL");
    await finished;

    expect((await run("research", { query: "Who paid?" })).output.jobs[0].state).toBe("unknown");
    expect(web.asked()).toEqual(["exa"]);
  });

  it("keeps its id when the call is cancelled while it starts", async () => {
    const [exa, stop] = [exaJobs(), new AbortController()];
    await standIns({ exa: (request, response) => [stop.abort(), exa.behaviour(request, response)] });

    const { output } = await run("research", { query: "Who paid?", wait: true }, { signal: stop.signal });
    exa.finish();

    expect(output.jobs[0].state).toBe("running");
    expect((await run("research")).output.jobs).toMatchObject([{ state: "done" }]);
  });

  it("goes to the next provider when one turns it away, and leaves no job when all do", async () => {
    const tavily = inOrder(fails(400), (_, response) => sendJson(response, { request_id: "t1", status: "pending" }));
    await standIns({ exa: fails(402), tavily });

    await expect(run("research", { query: "Who paid?" })).rejects.toThrow(/exa \(no_credit\).*tavily \(bad_request\)/s);
    expect((await run("research")).output.jobs).toEqual([]);
    const [{ provider, jobId }] = (await run("research", { query: "Who paid?" })).output.jobs;

    expect(provider).toBe("tavily");
    expect((await run("research", { jobId, cancel: true })).text).toMatch(/cancelled.*tavily cannot stop a job/s);
  });

  it("runs on through a failed look, and ends when the provider fails, loses or cancels it", async () => {
    const exa = exaJobs();
    let behaviour = exa.behaviour;
    const web = await standIns({ exa: (request, response) => behaviour(request, response) });
    const ids = [];
    for (const query of ["one", "two", "three"]) ids.push((await run("research", { query })).output.jobs[0].jobId);
    const look = async (at: number, more = {}) => (await run("research", { jobId: ids[at], ...more })).output.jobs[0];

    expect((await look(0, { cancel: true })).state).toBe("cancelled");
    expect(web.requests.at(-1).url.pathname).toBe("/exa/agent/runs/run-1/cancel");
    exa.state = { status: "failed", error: { message: "No sources." } };
    expect(await look(1)).toMatchObject({ state: "failed", reason: "No sources." });
    behaviour = fails(404);
    expect(await look(2)).toMatchObject({ state: "running", reason: expect.stringContaining("404") });
    skipAhead(11);
    expect((await look(2)).state).toBe("failed");
    await expect(run("research", { jobId: ids[0] }, { confinedTo: "/" })).rejects.toMatchObject({ code: "not_found" });
  });

  it("is shown and not saved where the terms forbid storing it", async () => {
    const steps = [{ type: "model_output", content: [{ type: "text", text: "Boulton paid." }] }];
    const gemini = (_, response) => sendJson(response, { id: "g1", status: "completed", steps });
    await standIns({ gemini }, { providers: { gemini: { enabled: true } } });

    for (const _ of [1, 2]) {
      expect((await run("research", { query: "Who paid?", wait: true })).text).toMatch(
        /Boulton paid.*terms forbid saving/s,
      );
    }
    expect(everythingStored(homePath())).not.toContain("Boulton");
  });

  it("is told of once, however many watch it, and also when it can no longer be followed", async () => {
    const exa = exaJobs();
    await standIns({ exa: exa.behaviour });
    const [cwd, told] = [scratchFolder(), []];
    const watch = () => watchJobs(cwd, new AbortController().signal, (job) => told.push(job));
    const ask = (query: string) => operate(cwd, "research", { query }, { notify() {} });

    expect((await ask("one")).output.watched).toBe(true);
    exa.finish();
    await Promise.all([watch(), watch()]);
    await ask("two");
    exa.state = {};
    skipAhead(121);
    await watch();

    expect(told).toMatchObject([
      { state: "done" },
      { state: "running", reason: expect.stringContaining("no longer watched") },
    ]);
  });
});
