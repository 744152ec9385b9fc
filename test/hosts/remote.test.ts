import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { recordSighting } from "../../src/board/candidates.ts";
import { addFodder, addMemo, addNode } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";

// A browser's request is taken for a person's, and any HTTP client can look like one.
describe.each(["agent", "person"] as const)("a remote %s", (caller) => {
  async function served() {
    const board = await newBoard();
    const remote = (name: string, input = {}) => operate(board.dir, name, input, { caller, confinedTo: board.dir });
    return { board, remote, at: (name: string) => join(board.dir, name) };
  }

  it("reaches no hidden file or code through a link, and replaces only a viewer", async () => {
    const { remote, at } = await served();
    writeFileSync(at(".env"), "KEY=1");
    writeFileSync(at("hook.js"), "");
    writeFileSync(at("saved.html"), "<p>A saved page</p>");
    symlinkSync(at(".env"), at("env.txt"));
    symlinkSync(at("hook.js"), at("hook.md"));

    await expect(remote("ingest", { paths: ["env.txt"] })).rejects.toThrow(/hidden file/);
    await expect(remote("import", { path: "env.txt" })).rejects.toThrow(/hidden file/);
    for (const out of ["hook.md", "CLAUDE.local.md"])
      await expect(remote("export", { format: "markdown", out })).rejects.toThrow(/code or settings/);
    await expect(remote("view", { out: "saved.html" })).rejects.toThrow(/not an earlier viewer/);
    await remote("view", { out: "board.html" });
    await remote("view", { out: "board.html" });

    expect(readFileSync(at("saved.html"), "utf8")).toBe("<p>A saved page</p>");
  });

  it("is not sent to candidates that it cannot see", async () => {
    const { board, remote } = await served();
    addNode(board, { name: "Ann Alder" });
    const { fodderId } = await addFodder(board, { url: "file:hush.txt", text: "Percy Hush", private: true });
    recordSighting(board, { name: "Percy Hush", evidence: { fodderId, start: 0, end: 10, quote: "Percy Hush" } });

    expect((await remote("triage")).text).not.toContain("to promote");
    expect((await operate(board.dir, "triage")).text).toContain("1 to promote");
  });

  it("learns nothing private from a memo or the log, and makes nothing public", async () => {
    const { board, remote } = await served();
    const targetNodeIds = ["Ann Alder", "Bo Birch"].map((name) => addNode(board, { name }).nodeId);
    addNode(board, { name: "Hush Informant", private: true });
    const text = "Ann Alder paid Bo Birch hush money.";
    const { fodderId } = await addFodder(board, { url: "file:hush.txt", text, private: true });
    addMemo(board, { targetNodeIds, meta: { kind: "paid" }, evidence: [{ fodderId, quote: text }] });
    await expect(operate(board.dir, "add", { names: ["Another"], nodeId: "hush-informant" })).rejects.toThrow();

    const memo = await remote("memo", { targetNodeIds, meta: { kind: "paid" } });
    const log = await remote("runs tail");

    expect(JSON.stringify([memo, log])).not.toMatch(/hush/i);
    expect(log.text).toMatch(/add_node {2}ann-alder.*add\/failed {2}error {2}Withheld/s);
    expect((await operate(board.dir, "runs tail")).text).toMatch(/add\/failed.*hush-informant/);
    await expect(remote("promote", { names: ["Anyone"], public: true })).rejects.toMatchObject({ code: "forbidden" });
  });
});
