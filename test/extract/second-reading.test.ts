import { expect, test } from "vitest";
import { listMemos } from "../../src/index.ts";
import { BOULTON, lunarBoard, SMALL, WATT } from "../board/review/support.ts";
import { serveModel } from "../support/model-server.ts";

/** A stand-in that doubts what mentions a refusal, and takes everything about a hundred for one event. */
function judge({ user }) {
  const entries = user.split("\n\n").map((text, at) => ({ text, memo: at + 1 }));
  return {
    verdicts: entries.map(({ text, memo }) => {
      return text.includes("refused")
        ? { memo, problem: "stance", reason: "It was refused." }
        : { memo, problem: "none", reason: "" };
    }),
    sameEvent: [entries.filter(({ text }) => text.includes("hundred")).map(({ memo }) => memo)],
  };
}

async function checkedBoard() {
  const model = await serveModel(judge);
  const lunar = await lunarBoard();
  const pay = (quote, more = {}) => lunar.says(quote, [BOULTON, WATT], { kind: "paid", summary: quote, ...more });
  await pay("He gave a hundred pounds.", { date: "1775" });
  await pay("A hundred was given.");
  const wrong = await lunar.says("Small refused to pay Watt.", [SMALL, WATT], { kind: "paid" });
  return { ...lunar, model, pay, wrong };
}

test("check marks what its quote does not bear out, joins one event, and deletes nothing", async () => {
  const { board, run, waiting, model, wrong } = await checkedBoard();
  expect((await run("triage")).output.steps).toContainEqual({
    step: "check",
    why: expect.stringContaining("3 statements"),
  });
  const { estimate } = (await run("check", { estimate: true })).output;
  expect(model.requests).toEqual([]);

  const { output } = await run("check");

  expect(output).toMatchObject({ checked: 3, doubtful: 1, joined: 2, left: 0, calls: estimate.calls });
  expect(output.spentUsd).toBeLessThan(estimate.worstCaseUsd);
  expect(model.prompts[0].user).not.toMatch(/The w\w+ w/);
  expect(
    listMemos(board)
      .map(({ sourceCount }) => sourceCount)
      .sort(),
  ).toEqual([1, 2]);
  for (const [name, input] of [
    ["memos", {}],
    ["triage", { queue: "doubtfulMemos" }],
    ["path", { from: SMALL, to: WATT }],
  ]) {
    expect((await run(name, input)).text, name).toContain("DOUBTFUL, stance: It was refused.");
  }
  await run("review", { memoIds: [wrong.memoId], accept: true });
  expect(await waiting("doubtfulMemos")).toBe(0);
});

test("nothing is checked twice, and a new statement is matched with earlier events", async () => {
  const { board, run, model, pay } = await checkedBoard();
  await run("check");
  expect((await run("check")).output).toMatchObject({ checked: 0, calls: 0, cachedCalls: 0 });

  await pay("The hundred pounds came in May.");
  expect((await run("check")).output).toMatchObject({ checked: 1, joined: 2 });
  expect(model.prompts.at(-1).user).not.toContain("Small");
  expect(listMemos(board, { nodeIds: [BOULTON] })).toMatchObject([{ sourceCount: 3 }]);
});

test("a model cannot join events of different dates, or ones that a person parted", async () => {
  const { board, run, pay } = await checkedBoard();
  await run("check");
  await run("part", { memoIds: [listMemos(board, { nodeIds: [BOULTON] })[0].memoId] });
  await pay("The hundred pounds came in May.", { date: "1775" });
  await pay("Another hundred.", { date: "1790" });
  expect((await run("check")).output).toMatchObject({ checked: 2, joined: 0 });
});

test("a cap stops it, and private memos are not sent", async () => {
  const { run, says, model } = await checkedBoard();
  await says("A secret gift.", [WATT, SMALL], { kind: "paid" }, { private: true });
  expect((await run("check", { maxUsd: 0.0001 })).output).toMatchObject({
    checked: 0,
    stopped: { code: "budget_exceeded" },
  });
  expect((await run("check")).output).toMatchObject({ checked: 3, left: 1 });
  expect(JSON.stringify(model.prompts)).not.toContain("secret");
});

test("an agent can check by hand-off, and a bad answer leaves the ticket open", async () => {
  const { run, model } = await checkedBoard();
  const { ticket, passages } = (await run("check", { handOff: true })).output.handOff;

  await expect(run("check", { ticket, reply: { verdicts: [{ memo: 9, problem: "none" }] } })).rejects.toThrow(
    /no memo 9/,
  );
  await expect(run("extract", { ticket, reply: { memos: [] } })).rejects.toThrow(/from `check`/);
  expect((await run("check", { ticket, reply: judge({ user: passages }) })).output).toMatchObject({
    checked: 3,
    doubtful: 1,
  });
  expect(model.requests).toEqual([]);
});

test("triage does not propose a step that has just failed", async () => {
  const { run } = await lunarBoard();
  const steps = async () => (await run("triage")).output.steps.map(({ step }) => step);
  expect(await steps()).toContain("aliases");
  expect((await run("aliases")).failed).toBe(true);
  expect(await steps()).not.toContain("aliases");
  expect(await steps()).toContain("runs tail");
});
