import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { addFodder, extractMemos } from "../../src/index.ts";
import { circleBoard, longTexts } from "../extract/circle.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { connectMcp } from "./serving.ts";

describe.each(["stdio", "http"] as const)("over %s", (over) => {
  it("reports progress, and keeps what was done when cancelled", async () => {
    const model = await serveModel((prompt) =>
      model.prompts.length === 1 ? readPlainly(prompt) : new Promise(() => {}),
    );
    const board = await circleBoard(longTexts(12), { config: "[llm]\nconcurrency = 1" });
    const client = await connectMcp(board.dir, over);
    const cancel = new AbortController();
    const progress = [];

    const call = client.callTool({ name: "corkboard_extract" }, undefined, {
      signal: cancel.signal,
      onprogress: (p) => progress.push(p),
    });
    await vi.waitUntil(() => model.prompts.length === 2 && progress.some(({ message }) => message.includes("1 memo")), {
      timeout: 50_000,
    });
    cancel.abort();

    await expect(call).rejects.toThrow();
    await vi.waitUntil(async () => (await operate(board.dir, "runs tail")).text.includes("What was finished is kept"), {
      timeout: 50_000,
    });
    expect((await operate(board.dir, "coverage")).output.memos).toBe(1);
  });
});

it("describes its tools, and serves sources, memos and the grow prompt, but nothing private", async () => {
  const board = await circleBoard(["James Watt met Matthew Boulton."]);
  const secret = await addFodder(board, {
    url: "file:diary.txt",
    text: "William Small taught Thomas Jefferson.",
    private: true,
  });
  await extractMemos(board);
  const client = await connectMcp(board.dir, "stdio");

  const { tools } = await client.listTools();
  const { resources } = await client.listResources();
  const [source, memo] = await Promise.all(
    resources.map(async ({ uri }) => (await client.readResource({ uri })).contents[0].text),
  );
  const actions = tools.flatMap(({ inputSchema }) => inputSchema.properties.action?.enum ?? []);

  expect(tools.map(({ name }) => name.replace("corkboard_", ""))).toEqual([
    "search",
    "scrape",
    "extract",
    "triage",
    "edit",
    "query",
  ]);
  expect(tools.find(({ name }) => name === "corkboard_triage")).toMatchObject({
    annotations: { readOnlyHint: true },
    outputSchema: { type: "object" },
  });
  expect(actions).toEqual(expect.arrayContaining(["providers", "recover", "links", "cookies"]));
  expect(actions).not.toContain("trust");
  expect(resources).toHaveLength(2);
  expect([source, JSON.parse(memo).evidence[0].quote]).toEqual([
    "James Watt met Matthew Boulton.",
    "James Watt met Matthew Boulton.",
  ]);
  await expect(client.readResource({ uri: `corkboard://source/${secret.fodderId}` })).rejects.toThrow(/no source/);
  const prompt = await client.getPrompt({ name: "grow", arguments: { focus: "Follow the $& money." } });
  expect(prompt.messages[0].content.text).toMatch(/^Grow the corkboard. Follow the \$& money/);
});

it("lets the calling agent start a board and be its extractor, inside that folder only", async () => {
  const root = scratchFolder();
  writeFileSync(join(root, "other.txt"), "Not the board's.");
  const client = await connectMcp(root, "stdio");
  const call = async (tool: string, input: object) => {
    const { content, structuredContent, isError } = await client.callTool({
      name: `corkboard_${tool}`,
      arguments: input,
    });
    return isError ? content[0].text : structuredContent;
  };

  expect(await call("edit", { action: "init", dir: "." })).toMatch(/new or empty folder.*forbidden/);
  expect(await call("edit", { action: "init", dir: "../beside" })).toMatch(/outside/);
  expect(await call("edit", { action: "init", dir: "engines" })).toMatchObject({ created: true });
  writeFileSync(join(root, "engines", "note.txt"), "James Watt met Matthew Boulton.");
  await call("edit", { action: "add", names: ["James Watt", "Matthew Boulton"] });
  expect(await call("edit", { action: "ingest", paths: ["../other.txt"] })).toMatch(/outside the board's folder/);
  await call("edit", { action: "ingest", paths: ["note.txt"] });

  const { ticket, passages } = (await call("extract", { handOff: true })).handOff;
  expect(await call("extract", { ticket, reply: readPlainly({ user: passages }) })).toMatchObject({
    memos: 1,
    left: 0,
  });
  expect(existsSync(join(root, "corkboard.db"))).toBe(false);
});
