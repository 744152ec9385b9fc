import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { resultJson } from "../../src/hosts/mcp/result-json.ts";
import { addNode } from "../../src/index.ts";
import { listTools, runTool } from "../../src/operations/tools.ts";
import { circleBoard } from "../extract/circle.ts";
import { newBoard } from "../support/board.ts";
import { Scripted, serveModel } from "../support/model-server.ts";
import { startPi } from "../support/pi.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson, serve } from "../support/server.ts";
import { connectMcp, startServing } from "./serving.ts";

/** What a model sends when it must fill in every argument. */
function blanksFor(properties: Record<string, { type?: string; anyOf?: { type?: string }[] }>) {
  const blanks = { string: "", array: [], integer: 0, number: 0, boolean: false, object: {} };
  return Object.fromEntries(
    Object.entries(properties).map(([name, { type, anyOf }]) => [name, blanks[type ?? anyOf?.[0].type] ?? null]),
  );
}

describe("blank arguments", () => {
  it("give every action the result that it has without them", async () => {
    const { dir } = await circleBoard(["James Watt met Matthew Boulton."]);
    for (const tool of listTools().filter(({ name }) => /triage|query|edit/.test(name))) {
      // A cap of zero is a real value.
      const { maxUsd: _cap, ...blanks } = blanksFor(tool.parameters.properties);
      for (const action of tool.parameters.properties.action.enum.filter(
        (name) => !/init|view|export|doctor|aliases|providers_test/.test(name),
      )) {
        const call = (input) =>
          runTool(tool, { ...input, action }, { caller: "agent", cwd: dir }).then(({ text }) => text, String);
        expect(await call(blanks), action).toBe(await call({}));
      }
    }
  });

  it("pass pi's own check, and a cap of zero still holds", async () => {
    const board = await circleBoard(["James Watt met Matthew Boulton."]);
    const pi = await startPi({ cwd: board.dir });
    const blanks = (name) => blanksFor(listTools().find((tool) => tool.name === name).parameters.properties);

    const added = await pi.call("corkboard_edit", {
      ...blanks("corkboard_edit"),
      action: "add",
      names: ["Anna Seward"],
    });
    const read = await pi.call("corkboard_extract", blanks("corkboard_extract"));

    expect(added).toMatchObject({ isError: false, text: "anna-seward: Anna Seward" });
    expect(read.output.stopped.code).toBe("budget_exceeded");
  });

  it("need not be sent on a Codex login, which is told that the tools are not strict", async () => {
    const codex = await serve((_request, response) => sendJson(response, { error: { message: "No." } }, 400));
    const claims = Buffer.from(JSON.stringify({ "https://api.openai.com/auth": { chatgpt_account_id: "a" } }));
    const seen = join(scratchFolder(), "seen.ts");
    writeFileSync(
      seen,
      `export default (pi) => pi.on("before_provider_request", ({ payload }, ctx) => void ctx.ui.notify(JSON.stringify(payload.tools)));`,
    );
    const provider = {
      baseUrl: codex.url,
      api: "openai-codex-responses",
      apiKey: `a.${claims.toString("base64")}.c`,
      models: [{ id: "m" }],
    };
    const pi = await startPi({
      cwd: scratchFolder(),
      args: ["-e", packagePath(), "-e", seen, "--model", "codex/m"],
      providers: { codex: provider },
    });

    pi.send({ type: "prompt", message: "Hello." });

    await expect.poll(() => pi.events.find(({ method }) => method === "notify"), { timeout: 50_000 }).toBeDefined();
    const tools = JSON.parse(pi.events.find(({ method }) => method === "notify").message);
    const strictOf = (name) => tools.find((tool) => tool.name === name).strict;
    expect([strictOf("corkboard_edit"), strictOf("corkboard_query")]).toEqual([false, false]);
  });
});

describe("calls in one turn run in the order given", () => {
  const calls = [
    { name: "corkboard_edit", input: { action: "init", dir: "." } },
    { name: "corkboard_edit", input: { action: "add", names: ["James Watt", "Matthew Boulton"] } },
    { name: "corkboard_edit", input: { action: "ingest", paths: ["a.txt"] } },
    { name: "corkboard_extract", input: {} },
  ];
  const withDocument = (dir: string) => {
    writeFileSync(join(dir, "a.txt"), "James Watt met Matthew Boulton.");
    return dir;
  };

  it("in pi", async () => {
    const read = (prompt) => new Scripted({ toolCalls: [{ name: "reply", input: readPlainly(prompt) }] });
    const pi = await startPi({ cwd: withDocument(scratchFolder()), read });

    expect((await pi.turn(...calls)).at(-1).output).toMatchObject({ memos: 1 });
  });

  it("over MCP", async () => {
    await serveModel(readPlainly);
    const dir = scratchFolder();
    const client = await connectMcp(dir, "stdio");
    const together = (some) => Promise.all(some.map(({ name, input }) => client.callTool({ name, arguments: input })));

    // A remote caller can start a board only in an empty folder.
    await together(calls.slice(0, 2));
    withDocument(dir);

    expect((await together(calls.slice(2))).at(-1).structuredContent).toMatchObject({ memos: 1 });
  });
});

describe("an MCP result's JSON", () => {
  it("is paged like its text, skips nothing, and carries the notices", async () => {
    const board = await newBoard();
    board.db.write(() => {
      for (let count = 0; count < 60; count++)
        addNode(board, { name: `Name ${count}`, meta: { note: "word ".repeat(400) } });
    });
    const client = await connectMcp(board.dir, "stdio");
    const pages = [];

    do {
      const input = { action: "nodes", limit: 100, after: pages.at(-1)?.next };
      pages.push((await client.callTool({ name: "corkboard_query", arguments: input })).structuredContent);
    } while (pages.at(-1).next);

    expect(Math.max(...pages.map((page) => JSON.stringify(page).length))).toBeLessThan(21_000);
    expect(new Set(pages.flatMap(({ items }) => items.map(({ nodeId }) => nodeId))).size).toBe(60);
    expect(pages[0].notices).toEqual(["This page is shortened to fit."]);
  });

  it("that cannot be paged loses long texts first, and never part of a quote or of what the text shows", () => {
    const [quote, shown] = ["q".repeat(3000), "s".repeat(3000)];
    const hits = Array.from({ length: 20 }, (_, at) => ({ url: `https://example.org/${at}`, text: "t".repeat(5000) }));

    const json = resultJson({ output: { quote, shown, hits }, text: shown, notices: [], failed: false });

    expect(JSON.stringify(json).length).toBeLessThan(25_500);
    expect(json).toMatchObject({ quote, shown, hits: { length: 20 }, notices: [expect.stringContaining("To fit")] });
  });
});

it("an HTTP result carries the notices too", async () => {
  const { post } = await startServing((await circleBoard([], { config: "" })).dir);

  expect((await (await post("extract", { estimate: true })).json()).notices).toEqual([
    expect.stringContaining("no cap"),
  ]);
});
