import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import {
  addCandidates,
  addFodder,
  addMemo,
  addNode,
  coverage,
  getFodder,
  listMemos,
  listNodes,
  verify,
} from "../../src/index.ts";
import { newBoard } from "../support/board.ts";

const template = (name: string) => readFileSync(packagePath("templates/board", name), "utf8");
const exampleSchemas = {
  config: template("config.toml").replace(/^# (\[schemas\]|node =|memo =)/gm, "$1"),
  schemas: template("schemas.ts"),
};

describe("a node", () => {
  it("gets the slug of its name, and adding it again only adds to it", async () => {
    const board = await newBoard();
    addNode(board, { name: " Émilie  du Châtelet ", meta: { kind: "person" } });

    const again = addNode(board, { name: "EMILIE DU CHATELET", aliases: ["Mme du Châtelet"], meta: { born: 1706 } });

    expect(again).toEqual({
      nodeId: "emilie-du-chatelet",
      name: "Émilie du Châtelet",
      aliases: ["Mme du Châtelet"],
      meta: { kind: "person", born: 1706 },
      private: false,
    });
    expect(listNodes(board)).toHaveLength(1);
  });

  it("never swallows another name with the same slug", async () => {
    const board = await newBoard();
    const ids = () => ["C", "C++", "C#", "毛泽东", "★", "☆"].map((name) => addNode(board, { name }).nodeId);

    expect(ids().slice(0, 4)).toEqual(["c", "c-2", "c-3", "毛泽东"]);
    expect(new Set(ids()).size).toBe(6);
    expect(() => addNode(board, { name: "Fortran", nodeId: "c" })).toThrow(/already belongs to "C"/);
    expect(() => addNode(board, { name: " \n" })).toThrow(/cannot be empty/);
  });
});

describe("a schema", () => {
  it("checks every write, with no install in the board's folder", async () => {
    const board = await newBoard(exampleSchemas);
    const add = (name: string, meta) => addNode(board, { name, meta }).nodeId;
    const ids = [add("William Small", { kind: "person" }), add("Thomas Jefferson", { kind: "person" })];

    expect(() => add("Soho", { kind: "place" })).toThrow(/meta of "Soho" is not valid: kind/);
    expect(() => add("Soho", { kind: "organization", town: "Birmingham" })).toThrow(/no field "town"/);
    expect(() => addMemo(board, { targetNodeIds: ids, meta: { kind: "mentored" } })).toThrow(/summary/);
    expect(() => addMemo(board, { targetNodeIds: [ids[0]], meta: { kind: "mentored", summary: "" } })).toThrow(
      /in order: mentor, pupil/,
    );
    expect([listNodes(board).length, listMemos(board).length]).toEqual([2, 0]);
  });

  it("decides what makes one memo: kind, targets, stance and keys", async () => {
    const board = await newBoard(exampleSchemas);
    const [a, b] = ["A Watt", "B Boulton"].map((name) => addNode(board, { name, meta: { kind: "person" } }).nodeId);
    const id = (targetNodeIds, meta, stance?) =>
      addMemo(board, { targetNodeIds, meta: { summary: `${Math.random()}`, ...meta }, stance }).memoId;

    expect(id([a, b], { kind: "knew" })).toBe(id([b, a], { kind: "knew" }));
    expect(id([a, b], { kind: "knew" })).not.toBe(id([a, b], { kind: "knew" }, "denied"));
    expect(id([a, b], { kind: "mentored" })).not.toBe(id([b, a], { kind: "mentored" }));
    expect(id([a, b], { kind: "worked_for", role: "Clerk" })).toBe(id([a, b], { kind: "worked_for", role: "clerk" }));
    expect(id([a, b], { kind: "worked_for", role: "clerk" })).not.toBe(
      id([a, b], { kind: "worked_for", role: "cook" }),
    );
  });

  it.each([
    ["a syntax error", 'import { z } from "zod";\n\nexport const Node = z.object({;', /schemas\.ts, line 3: /],
    [
      "a mistake that throws",
      'import { z } from "zod";\n\n\nexport const Node = z.objetc({});',
      /schemas\.ts, line 4: .*objetc/,
    ],
    ["the wrong export", "export const Other = 1;", /does not export a zod schema called Node/],
  ])("with %s says where", async (_fault, schemas, message) => {
    const board = await newBoard({ config: '[schemas]\nnode = "schemas:Node"', schemas });

    expect(() => addNode(board, { name: "James Watt" })).toThrow(message);
    expect((await coverage(board)).nodes).toBe(0);
  });
});

describe("a source", () => {
  it("keeps its text for good: other text for its URL is a new version, and one witness", async () => {
    const board = await newBoard();
    const node = addNode(board, { name: "James Watt" });
    const url = "https://example.org/watt";
    const queued = await addFodder(board, { url: `${url}?utm_source=x#top`, targetNodeIds: [node.nodeId] });
    const first = await addFodder(board, { url, text: "James Watt was born in 1736." });
    const second = await addFodder(board, {
      url,
      bytes: Buffer.from("James Watt died in 1819."),
      contentType: "text/plain",
    });

    expect([queued.status, first.fodderId, second.version]).toEqual(["pending", queued.fodderId, 2]);
    expect((await addFodder(board, { url, text: first.text })).fodderId).toBe(first.fodderId);
    expect(getFodder(board, first.fodderId)).toMatchObject({
      text: "James Watt was born in 1736.",
      targetNodeIds: ["james-watt"],
    });
    expect(readFileSync(join(board.dir, "blobs", second.sha256), "utf8")).toBe("James Watt died in 1819.");
    expect(() => board.db.run("UPDATE fodder SET text = 'changed'")).toThrow(/never changes/);
    const evidence = [first, second].map(({ fodderId }) => ({ fodderId, quote: "James Watt" }));
    expect(addMemo(board, { targetNodeIds: ["james-watt"], meta: { kind: "lived" }, evidence }).sourceCount).toBe(1);
  });

  it("gives back every quote exactly, whatever characters surround it", async () => {
    const board = await newBoard();
    addNode(board, { name: "James Watt" });
    const noise = fc.string({
      unit: fc.oneof(fc.string({ unit: "binary", maxLength: 1 }), fc.constantFrom("\0", "\r\n", "😀", "\ud800")),
      maxLength: 30,
    });

    await fc.assert(
      fc.asyncProperty(noise, noise, async (before, after) => {
        const { fodderId } = await addFodder(board, {
          url: "note:any",
          text: `${before} James Watt 😀 slept. ${after}`,
        });
        const memo = addMemo(board, {
          targetNodeIds: ["james-watt"],
          meta: { fodderId },
          evidence: [{ fodderId, quote: "Watt 😀 slept" }],
        });
        const [{ start, end, quote }] = memo.evidence;
        expect([getFodder(board, fodderId).text.slice(start, end), quote]).toEqual(["Watt 😀 slept", "Watt 😀 slept"]);
      }),
      { numRuns: 40 },
    );
    expect((await verify(board)).problems).toEqual([]);
  });
});

describe("a memo added by hand", () => {
  async function setUp() {
    const board = await newBoard();
    for (const name of ["James Watt", "Matthew Boulton", "Anna Seward"]) addNode(board, { name });
    const source = await addFodder(board, {
      url: "note:1",
      text: "James Watt joined\nMatthew Boulton’s firm in 1775.",
    });
    const memoWith = (quote: string, targetNodeIds = ["james-watt", "Matthew Boulton"]) =>
      addMemo(board, { targetNodeIds, meta: { kind: "joined" }, evidence: [{ fodderId: source.fodderId, quote }] });
    return { board, source, memoWith };
  }

  it("quotes the source's own words, or is refused", async () => {
    const { board, memoWith } = await setUp();

    expect(() => memoWith("James Watt left Matthew Boulton")).toThrow(
      expect.objectContaining({ code: "quote_not_found" }),
    );
    expect(() => memoWith("Watt", ["jmes-watt"])).toThrow(/nearest is "james-watt"/);
    expect(listMemos(board)).toEqual([]);
    expect(memoWith("joined Matthew Boulton's firm")).toMatchObject({
      madeBy: "person",
      evidence: [{ quote: "joined\nMatthew Boulton’s firm" }],
    });
  });

  it("may name someone whom the quote does not, with a warning, or have no source at all", async () => {
    const { board, memoWith } = await setUp();

    expect(memoWith("in 1775", ["james-watt", "anna-seward"]).warnings).toEqual([
      expect.stringContaining("Anna Seward is not named"),
    ]);
    expect(addMemo(board, { targetNodeIds: ["anna-seward"], meta: { note: "a hunch" } })).toMatchObject({
      evidence: [],
      sourceCount: 0,
    });
  });

  it("fails `verify` once its quote, text or blob is tampered with", async () => {
    const { board, source, memoWith } = await setUp();
    const { memoId } = memoWith("in 1775");
    const problems = async () => (await verify(board)).problems.map(({ subject, problem }) => `${subject} ${problem}`);

    writeFileSync(join(board.dir, "blobs", source.sha256), "other");
    expect(await problems()).toEqual([expect.stringMatching(/is damaged/)]);
    rmSync(join(board.dir, "blobs", source.sha256));
    board.db.exec("DROP TRIGGER stored_text_never_changes; UPDATE fodder SET text = replace(text, '1775', '1875')");
    expect(await problems()).toEqual(
      [/is missing/, /does not match its hash/, new RegExp(`${memoId} its quote is not`)].map((p) =>
        expect.stringMatching(p),
      ),
    );
  });
});

it("counts a candidate's mentions, and skips known names whatever their case", async () => {
  const board = await newBoard();
  addNode(board, { name: "James Watt", aliases: ["Mr Watt"] });

  const added = addCandidates(board, [
    "JAMES WATT",
    "mr watt",
    { name: "Joseph Black", kind: "person" },
    "joseph black",
  ]);

  expect(added).toEqual([
    {
      candidateId: "joseph-black",
      name: "Joseph Black",
      kind: "person",
      mentionCount: 2,
      claimCount: 0,
      status: "open",
    },
  ]);
  expect(addCandidates(board, ["mr watt"], { skipKnownNodes: false })).toHaveLength(1);
});
