import { expect, it } from "vitest";
import { addFodder, addMemo, addNode } from "../../src/index.ts";
import { operationCalled } from "../../src/operations/table.ts";
import { newBoard } from "../support/board.ts";
import { startPi } from "../support/pi.ts";
import { connectMcp, startServing } from "./serving.ts";

const COUNT = 250;
const PAIR = ["Ada Marlock", "Ben Tarrow"];
const toolOf = (action) => `corkboard_${operationCalled(action).tool}`;

async function boardWithLargeMemo() {
  const board = await newBoard();
  for (const name of PAIR) addNode(board, { name });
  const lines = Array.from({ length: COUNT }, (_, at) => `In entry ${at}, Ada Marlock worked for Ben Tarrow.`);
  const { fodderId } = await addFodder(board, { url: "file:ledger.txt", text: lines.join("\n\n") });
  for (const quote of lines) {
    addMemo(board, { targetNodeIds: PAIR, meta: { kind: "worked_for" }, evidence: [{ fodderId, quote }] });
  }
  return board.dir;
}

const HOSTS = {
  async pi(cwd) {
    const pi = await startPi({ cwd });
    return async (action, input) => (await pi.call(toolOf(action), { action, ...input })).output;
  },
  async MCP(cwd) {
    const client = await connectMcp(cwd, "stdio");
    return async (action, input) =>
      (await client.callTool({ name: toolOf(action), arguments: { action, ...input } })).structuredContent;
  },
  async HTTP(cwd) {
    const { post } = await startServing(cwd);
    return async (action, input) => (await post(action, input)).json();
  },
};

it.each(Object.keys(HOSTS))("a large memo comes cut short, and then page by page, over %s", async (host) => {
  const call = await HOSTS[host](await boardWithLargeMemo());
  const { items } = await call("memos", host === "HTTP" ? { statementLimit: 100 } : {});
  const [{ memoId, statements, statementCount }] = items;
  expect(statementCount).toBe(COUNT);
  expect(statements.length).toBeLessThanOrEqual(100);

  const pages = [await call("statements", { memoId, limit: 60 })];
  while (pages.at(-1).next) pages.push(await call("statements", { memoId, limit: 60, after: pages.at(-1).next }));
  const ids = pages.flatMap((page) => page.items.map(({ statementId }) => statementId));
  expect([ids.length, new Set(ids).size]).toEqual([COUNT, COUNT]);
});
