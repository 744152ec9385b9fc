import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { addFodder, addMemo, addNode } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

it("pages lists as JSON, with --board and --json on either side of the command", async () => {
  const { dir } = await newBoard();
  await cliJson(["--board", dir, "add", "Anna Seward", "James Watt", "Joseph Black", "--meta", '{"kind":"person"}']);

  const first = await cliJson(["nodes", "--limit", "2", "--board", dir]);
  const second = await cliJson(["nodes", "--limit", "2", "--after", first.next], { cwd: dir });

  expect(first.items.map((node) => node.nodeId)).toEqual(["anna-seward", "james-watt"]);
  expect(second).toEqual({
    items: [{ nodeId: "joseph-black", name: "Joseph Black", aliases: [], meta: { kind: "person" }, private: false }],
  });
  expect((await cli(["nodes", "--limit", "2"], { cwd: dir })).stdout).toMatch(/More: add --after james-watt\n$/);
  expect(await cliJson(["coverage", dir])).toMatchObject({ nodes: 3, memos: 0, fodder: 0, candidates: 0, spentUsd: 0 });
  expect((await cliJson(["runs", "tail", dir])).items).toHaveLength(3);
});

it.each([
  [["extract"], 0, /^$/],
  [["--help"], 0, /^$/],
  [["ingest", "nowhere.txt"], 1, /^$/],
  [["nodes", "--board", "nowhere"], 1, /does not exist/],
  [["ext\u001barct"], 2, /^[^\p{Cc}]*\n.Did you mean extract/u],
  [["extract", "--max-usd", "lots"], 2, /must be a number/],
  [["extract", "--max-usd", "-1"], 2, /maxUsd/],
  [["add"], 2, /missing required argument/],
  [["triage", "chores"], 2, /The queues are: /],
])("%j exits %d", async (args, code, complaint) => {
  const { dir } = await newBoard();
  expect(await cli(args, { cwd: dir })).toMatchObject({ code, stderr: expect.stringMatching(complaint) });
});

it("gives an error's code with --json", async () => {
  const [{ stdout }, usage] = await Promise.all([cli(["coverage", "--json"]), cli(["nodes", "--limt", "--json"])]);
  expect([usage.code, JSON.parse(usage.stdout).error.code]).toEqual([2, "invalid_input"]);
  expect(JSON.parse(stdout)).toEqual({
    error: { code: "no_board", message: expect.stringContaining("corkboard init") },
  });
});

it("prints no terminal escape from a source, as text or as JSON", async () => {
  const board = await newBoard();
  const hostile = "\u001b]0;title\u0007\u001b[2J\u009b31m\u202e";
  addNode(board, { name: "James Watt", meta: { note: hostile } });
  const { fodderId, text } = await addFodder(board, {
    url: `note:${hostile}`,
    title: hostile,
    text: `James Watt ${hostile} slept.`,
  });
  addMemo(board, { targetNodeIds: ["james-watt"], meta: { kind: hostile }, evidence: [{ fodderId, quote: text }] });

  const printed = await Promise.all(
    [["memos"], ["nodes"], ["memos", hostile], ["memos", "--json"]].map((args) => cli(args, { cwd: board.dir })),
  );

  expect(printed.map(({ stdout, stderr }) => stdout + stderr).join("")).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  expect(JSON.parse(printed[3].stdout).items[0].evidence[0].quote).toBe(text);
});

it.each(["script.ts", "script.mjs"])("runs %s once, where nothing is installed", async (name) => {
  const { dir } = await newBoard();
  const script = join(scratchFolder(), name);
  writeFileSync(
    script,
    `import { addNode, Corkboard } from "corkboard";
     import { z } from "zod";
     const board = await Corkboard.open();
     console.log(addNode(board, { name: z.string().parse(process.argv[2]) }).nodeId);
     throw new Error("on purpose");`,
  );

  expect(await cli(["run", script, "James Watt", "--board", dir])).toMatchObject({
    code: 1,
    stdout: "james-watt\n",
    stderr: expect.stringContaining("on purpose"),
  });
});
