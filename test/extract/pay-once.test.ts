import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import {
  addCandidates,
  addFodder,
  addNode,
  coverage,
  extractMemos,
  listMemos,
  pairsWithoutMemos,
} from "../../src/index.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { circleBoard, filler, longTexts, SCHEMA_CONFIG, SCHEMAS } from "./circle.ts";

const NOTHING = { memos: [], candidates: [] };

describe("a passage", () => {
  it("that gave nothing leaves its queue and is not sent again", async () => {
    const model = await serveModel(() => NOTHING);
    const board = await circleBoard(["James Watt and Matthew Boulton were both alive in 1800."]);
    expect((await pairsWithoutMemos(board)).items).toEqual([
      { nodeIds: ["james-watt", "matthew-boulton"], unreadSources: 1 },
    ]);

    await extractMemos(board);
    await extractMemos(board);

    expect((await pairsWithoutMemos(board)).items).toEqual([]);
    expect(model.prompts).toHaveLength(1);
  });

  it("is sent again for a new schema or another model, and for nothing else", async () => {
    const model = await serveModel(readPlainly);
    const texts = [
      "James Watt met Matthew Boulton. Joseph Black paid James Watt.",
      "William Small taught Thomas Jefferson.",
    ];
    const board = await circleBoard(texts, { config: SCHEMA_CONFIG, schemas: SCHEMAS });
    const sent = async (options = {}) => {
      const before = model.prompts.length;
      await extractMemos(board, options);
      return model.prompts
        .slice(before)
        .map(({ user }) => user)
        .join("\n");
    };
    await sent();

    addNode(board, { name: "Anna Seward" });
    expect(await sent()).toBe("");

    addNode(board, { name: "Joseph Black" });
    expect(await sent()).toBe("");

    writeFileSync(join(board.dir, "schemas.ts"), `// A comment changes nothing.\n${SCHEMAS}`);
    expect(await sent()).toBe("");
    writeFileSync(join(board.dir, "schemas.ts"), SCHEMAS.replace("When they", "The year in which they"));
    expect(await sent()).toMatch(/Boulton.*Jefferson/s);

    expect(await sent({ model: "claude-haiku-4-5" })).toMatch(/Boulton.*Jefferson/s);
    expect(await sent({ model: "claude-haiku-4-5" })).toBe("");
  });

  it("in a copy is read once, counts as one witness, and what the copy adds is still read", async () => {
    const model = await serveModel(readPlainly);
    const story = ["James Watt met Matthew Boulton.", ...[1, 2, 3, 4, 5, 6].map((seed) => filler(seed, 4))].join(
      "\n\n",
    );
    const board = await circleBoard([story, `From the wires.\n\n${story}\n\nWilliam Small taught Thomas Jefferson.`]);

    await extractMemos(board);

    expect(
      model.prompts
        .map(({ user }) => user)
        .join()
        .match(/\] James Watt met/g),
    ).toHaveLength(1);
    expect(listMemos(board).map((memo) => memo.sourceCount)).toEqual([1, 1]);
  });

  it("is packed with others, under one stable prefix", async () => {
    const model = await serveModel(readPlainly);
    const board = await circleBoard(longTexts(12));

    expect(await extractMemos(board)).toMatchObject({ calls: 3, memos: 1, evidenceAdded: 11 });
    expect(new Set(model.prompts.map(({ system }) => system)).size).toBe(1);
  });

  it("is answered from a cache that sibling boards share", async () => {
    const model = await serveModel(readPlainly);
    const config = `[llm]\ncache_path = ${JSON.stringify(scratchFolder())}`;
    await extractMemos(await circleBoard(longTexts(1), { config }));
    const sibling = await circleBoard(longTexts(1), { config });

    expect((await extractMemos(sibling, { estimate: true })).estimate).toMatchObject({ calls: 0, usd: 0 });
    expect(await extractMemos(sibling)).toMatchObject({ memos: 1, calls: 0, cachedCalls: 1, spentUsd: 0 });
    expect(model.prompts).toHaveLength(1);
  });
});

describe("passages about one node", () => {
  const texts = ["James Watt met Matthew Boulton.", "Benjamin Franklin met William Small in London."];

  it("wait while the board has other work, and are read on request", async () => {
    await serveModel(readPlainly);
    const board = await circleBoard(texts);
    addCandidates(board, ["Anna Seward"]);

    expect((await extractMemos(board, { estimate: true })).estimate).toMatchObject({ calls: 1, solo: { calls: 1 } });
    expect(await extractMemos(board)).toMatchObject({ candidates: 0, soloLeft: 1 });
    expect(await extractMemos(board, { solo: true })).toMatchObject({ candidates: 1, soloLeft: 0 });
  });
});

describe("private things", () => {
  it("never reach the model, get local leads, and do not keep the queue from draining", async () => {
    const model = await serveModel(readPlainly);
    const board = await circleBoard(["James Watt met Matthew Boulton. Matthew Boulton paid Joseph Black."]);
    addNode(board, { name: "Joseph Black", private: true, meta: { description: "our informant" } });
    await addFodder(board, {
      url: "file:diary.txt",
      text: "William Small taught Thomas Jefferson a secret.",
      private: true,
    });

    expect(await extractMemos(board)).toMatchObject({ withheld: 2, left: 0, candidates: 0 });
    await extractMemos(board);

    expect(model.prompts).toHaveLength(1);
    expect(model.prompts[0].user).not.toMatch(/secret|informant|Black/);
    expect(listMemos(board, { includePrivate: false }).map((memo) => memo.meta.kind)).toEqual(["met"]);
    expect(listMemos(board, { nodeIds: ["william-small"] })).toMatchObject([{ lead: true }]);
    expect((await operate(board.dir, "memos", {}, { caller: "agent" })).text).not.toMatch(/secret|Black/);

    writeFileSync(join(board.dir, "config.toml"), "[privacy]\nsend_to_models = true");
    const allowed = await operate(board.dir, "extract", {}, { caller: "agent" });
    expect(allowed.output).toMatchObject({ memos: 2, examples: [] });
  });

  it("are not given away by a public source's title or author", async () => {
    const model = await serveModel(readPlainly);
    const board = await circleBoard([]);
    addNode(board, { name: "Joseph Black", private: true });
    await addFodder(board, { url: "notes:1", title: "Joseph Black", text: "James Watt met Matthew Boulton." });
    await addFodder(board, { url: "notes:2", text: "Joseph Black saw William Small teach Thomas Jefferson." });

    expect(await extractMemos(board)).toMatchObject({ calls: 1, left: 0 });
    expect(await extractMemos(board)).toMatchObject({ calls: 0, left: 0 });
    expect(model.prompts[0].user).not.toContain("Black");
  });
});

describe("with no model", () => {
  it("shows first the sentence that connects the two, not one that only holds both", async () => {
    const best = "That winter James Watt visited Matthew Boulton at his works.";
    const others = [
      "I have to thank all the earlier students of Watt, and my husband, for their research on Boulton.",
      "(See the letter of Watt to Boulton, page 63, for another defence of it.",
      "Watt tells us that the daughter of the miller was ill; the same is said by Boulton.",
      "Among the guests of his friend the mayor were Watt, Boulton, and many more.",
    ];
    const board = await circleBoard([[...others, best].join("\n\n")]);
    await extractMemos(board);
    expect(listMemos(board)[0].evidence[0].quote).toBe(best);
  });

  it("makes one lead for each pair, with its best quotes, and leaves the passages waiting", async () => {
    const board = await circleBoard([
      "WATT, James, 12, 40, 77; Matthew Boulton, 3, 9; James Watt, 5\n\nIn 1775 James Watt and Matthew Boulton became partners in Birmingham.",
      "Matthew Boulton wrote often. His letters to James Watt survive.",
    ]);

    const { output, text } = await operate(board.dir, "extract");

    expect(output).toMatchObject({ extractor: "co-mention", memos: 1, spentUsd: 0 });
    expect(text).toContain("A lead is not a claim");
    const [lead] = listMemos(board);
    expect(lead).toMatchObject({ meta: { kind: "mentioned_with" }, lead: true, madeBy: "co-mention", sourceCount: 2 });
    expect(lead.evidence.map(({ quote }) => quote)).toEqual([
      "In 1775 James Watt and Matthew Boulton became partners in Birmingham.",
      "Matthew Boulton wrote often. His letters to James Watt survive.",
    ]);
    expect((await coverage(board)).queues).toMatchObject({
      pairsWithoutMemos: 0,
      passagesAwaitingModel: output.passages,
    });
    expect(await extractMemos(board)).toMatchObject({ passages: 0 });
  });

  it("is exempt from the schema, and a model reads the same passages later", async () => {
    const board = await circleBoard(["James Watt met Matthew Boulton."], { config: SCHEMA_CONFIG, schemas: SCHEMAS });
    expect(await extractMemos(board)).toMatchObject({ memos: 1, left: 1 });

    await serveModel(readPlainly);
    expect(await extractMemos(board)).toMatchObject({ memos: 1, left: 0 });
  });

  it("lets the caller read, through the same checks", async () => {
    const board = await circleBoard(["James Watt met Matthew Boulton."]);
    const { handOff } = (await operate(board.dir, "extract", { handOff: true })).output;
    const { ticket } = handOff;
    expect((await extractMemos(board, { handOff: true })).handOff.ticket).toBe(ticket);
    const reply = readPlainly({ user: handOff.passages });
    reply.memos.push({ ...reply.memos[0], sentences: [7] });

    await expect(extractMemos(board, { ticket, reply: "oops" })).rejects.toThrow(/not valid JSON.*ticket still holds/);
    expect(await extractMemos(board, { ticket, reply, handOff: true })).toMatchObject({
      memos: 1,
      refused: 1,
      left: 0,
    });
    expect(listMemos(board)).toMatchObject([{ madeBy: "agent", lead: false }]);
    await expect(extractMemos(board, { ticket, reply })).rejects.toMatchObject({ code: "not_found" });
  });
});
