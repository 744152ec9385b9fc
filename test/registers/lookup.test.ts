import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { storeClaim } from "../../src/board/store-claim.ts";
import { addFodder, addNode, coverage, listMemos, listNodes } from "../../src/index.ts";
import { operate } from "../support/operations.ts";
import { CONTRACTS, LEI } from "./contracts.ts";
import { standIn } from "./support.ts";

const contractOf = (name) => CONTRACTS.find(({ register }) => register === name);

it("a node that only shares a name with an outsider is asked about, not linked", async () => {
  const { board, lookup } = await standIn(contractOf("wikidata"));
  addNode(board, { name: "Tobias Wendt" });
  addNode(board, { name: "Halden Freight" });
  await lookup({ id: "Q1" });
  expect(listMemos(board)).toEqual([]);
  expect((await coverage(board)).queues.registerQuestions).toBe(2);

  await lookup({ names: ["Halden Freight"], id: "none" });
  await lookup({ names: ["Tobias Wendt"], id: "Q2" });
  // Both records list the marriage, and the register is one witness.
  expect(listMemos(board)).toMatchObject([{ meta: { kind: "married" }, sourceCount: 1, evidence: { length: 2 } }]);
  expect((await lookup({ names: ["Halden Freight"] })).record.status).toBe("no_record");
  expect((await lookup({ names: ["Halden Freight"], id: "Q2" })).record.notes[0]).toContain(
    "already the record of tobias-wendt",
  );
});

it("a promoted outsider keeps its id, a record gives the ids of other registers, and references can be queued", async () => {
  const { board, lookup } = await standIn(contractOf("wikidata"));
  await lookup({ id: "https://www.wikidata.org/wiki/Q1", queueReferences: true });
  await operate(board.dir, "promote", { names: ["tobias-wendt"] });
  expect(listNodes(board).map(({ qid }) => qid)).toEqual(["Q1", "Q2"]);
  expect(board.db.all("SELECT register, record_id FROM register_ids")).toEqual([
    { register: "littlesis", record_id: "11" },
  ]);
  expect(board.db.column("SELECT url FROM fodder WHERE status = 'pending'")).toEqual(["https://example.org/cv"]);
});

it.each(["before", "after"])(
  "what Wikidata copied from Wikipedia is no second witness to an article read %s",
  async (when) => {
    const { board, lookup } = await standIn(contractOf("wikidata"));
    const read = async () => {
      const url = "https://en.wikipedia.org/wiki/Marta_Oyelaran";
      const text = "Marta Oyelaran married Tobias Wendt, and worked for Halden Freight.";
      const { fodderId } = await addFodder(board, { url, text });
      for (const [kind, name] of [
        ["married", "Tobias Wendt"],
        ["worked_for", "Halden Freight"],
      ]) {
        const said = {
          targets: [{ name: "Marta Oyelaran" }, { name }],
          meta: { kind },
          quotes: [{ start: 0, end: text.length }],
        };
        storeClaim(board, { ...said, fodderId, stance: "stated", madeBy: "agent" });
      }
    };
    for (const [name, qid] of [
      ["Tobias Wendt", "Q2"],
      ["Halden Freight", "Q3"],
    ]) {
      board.db.run("UPDATE nodes SET qid = ? WHERE node_id = ?", qid, addNode(board, { name }).nodeId);
    }
    if (when === "before") await read();
    await lookup({ id: "Q1" });
    if (when === "after") await read();
    const counts = listMemos(board).map(({ meta, sourceCount, evidence }) => [meta.kind, evidence.length, sourceCount]);
    expect(counts.sort()).toEqual([
      ["married", 2, 1],
      ["worked_for", 2, 2],
    ]);
  },
);

it("an identifier in meta settles the record, and kinds follow the schema", async () => {
  const template = (file) => readFileSync(join("templates/investigation", file), "utf8");
  const config = '[schemas]\nmemo = "schemas:MemoMetaSchema"';
  const { board, lookup } = await standIn(contractOf("gleif"), {
    config,
    schemas: template("schemas.ts"),
    meta: { LEI: LEI.child },
  });
  expect((await lookup()).record).toMatchObject({ status: "read", held: 1 });
  addNode(board, { name: "Nordhavn Holding" });
  expect(listMemos(board)).toMatchObject([
    { targetNodeIds: ["nordhavn-holding", "halden-freight"], meta: { kind: "owned" } },
  ]);
});

it("OpenSanctions follows a merged id, charges for a search, and its licence reaches the exports", async () => {
  const interfere = ({ url }, response) =>
    url.pathname === "/entities/old-id" && response.writeHead(308, { location: "/entities/NK-marta" }).end();
  const { board, lookup } = await standIn(contractOf("opensanctions"), { interfere });
  expect((await lookup({ maxUsd: 0.05 })).record.notes[0]).toMatch(/^over_cap/);
  expect((await lookup()).output.usd).toBe(0.12);
  expect((await lookup({ id: "old-id" })).record.id).toBe("NK-marta");
  addNode(board, { name: "Halden Freight" });
  for (const [format, out, file = out] of [
    ["ftm", "out.ftm"],
    ["csv", "out", "out/quotes.csv"],
    ["jsonl", "out.jsonl"],
  ]) {
    await operate(board.dir, "export", { format, out });
    expect(readFileSync(join(board.dir, file), "utf8")).toContain("CC BY-NC 4.0");
  }
});

it("with no register named, those that need a key are passed over with a note", async () => {
  const { board } = await standIn(contractOf("wikidata"));
  const { output, text } = await operate(board.dir, "lookup", { names: ["Marta Oyelaran"] });
  expect(output.records.map(({ status }) => status)).toEqual(["question", "failed", "failed", "failed"]);
  expect(text).toContain("Set COMPANIES_HOUSE_API_KEY");
});
