import { expect, it } from "vitest";
import { aliasesOf } from "../../src/board/identity/aliases.ts";
import { getNode } from "../../src/board/node-list.ts";
import { addMemo, addNode, coverage, nodesMissingAliases, resolveAliases } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { serveWikimedia } from "./wikimedia.ts";

async function boardOf(...nodes) {
  const sites = await serveWikimedia();
  const board = await newBoard({ config: sites.config });
  for (const node of nodes) addNode(board, typeof node === "string" ? { name: node } : node);
  return { board, ...sites, aliases: (input = {}, host = {}) => operate(board.dir, "aliases", input, host) };
}
const waiting = (board) => nodesMissingAliases(board).items.map(({ nodeId }) => nodeId);

it("takes names from Wikidata and Wikipedia's redirects with no key, and asks once", async () => {
  const hobhouse = { name: "Hobhouse", meta: { kind: "person" } };
  const { board, wikidata, aliases } = await boardOf("Lord Byron", "Claire Clairmont", "Nobody Known", hobhouse);

  const { output, text } = await aliases();

  expect(aliasesOf(board, "lord-byron")).toEqual([
    { alias: "George Gordon Byron", origin: "wikidata" },
    { alias: "Baron Byron of Rochdale", origin: "wikipedia" },
  ]);
  expect(text).toContain("lord-byron [Q1]: George Gordon Byron (wikidata)");
  expect(getNode(board, "claire-clairmont")).toMatchObject({ qid: "Q7", aliases: ["Clara Clairmont"] });
  expect(getNode(board, "hobhouse").qid).toBeUndefined();
  expect(output).toMatchObject({ left: 0, failed: [], questions: [], usd: 0 });
  expect(wikidata.requests[0].headers["user-agent"]).toMatch(/corkboard/);
  const asked = wikidata.requests.length;
  await aliases();
  await aliases({ names: ["Lord Byron", "Claire Clairmont", "Nobody Known"] });
  expect(wikidata.requests.slice(asked).filter(({ url }) => url.searchParams.has("search"))).toEqual([]);
});

it("makes a question of a name with several matches, and takes the answer", async () => {
  const { board, aliases } = await boardOf("John Murray", "Leigh Hunt");
  addMemo(board, { targetNodeIds: ["john-murray", "leigh-hunt"], meta: { kind: "met" } });
  const model = await serveModel(() => ({ nodes: [] }));

  expect((await aliases()).output.questions).toEqual(["john-murray"]);

  expect(getNode(board, "john-murray")).toEqual(expect.not.objectContaining({ qid: expect.anything() }));
  expect(model.prompts).toEqual([]);
  const { output, text } = await operate(board.dir, "triage", { queue: "aliasQuestions" });
  expect(output.items).toMatchObject([
    { aliases: [], neighbours: ["Leigh Hunt"], choices: [{ qid: "Q4" }, { qid: "Q5" }] },
  ]);
  expect(text).toContain("Q5: John Murray, British publisher");

  await expect(aliases({ names: ["john-murray"], qid: "Q404" })).rejects.toMatchObject({ code: "not_found" });
  for (const [qid, names] of [
    ["Q4", ["Sir John Murray"]],
    ["Q5", ["John Murray II"]],
    ["none", []],
  ]) {
    await aliases({ names: ["john-murray"], qid });
    expect(getNode(board, "john-murray").aliases).toEqual(names);
    expect((await coverage(board)).queues).toMatchObject({ aliasQuestions: 0, nodesMissingAliases: 0 });
  }
});

it.each([{ occupation: "publisher" }, { born: 1778 }])(
  "passes over the first hit for the one that fits %o",
  async (meta) => {
    const { board } = await boardOf({ name: "John Murray", meta });
    expect((await resolveAliases(board)).nodes).toMatchObject([{ qid: "Q5" }]);
  },
);

it("takes the item that is linked to a neighbour's", async () => {
  const { board } = await boardOf("John Murray", "Lord Byron");
  addMemo(board, { targetNodeIds: ["john-murray", "lord-byron"], meta: { kind: "published" } });
  expect(await resolveAliases(board)).toMatchObject({ questions: [], left: 0 });
  expect(getNode(board, "john-murray").qid).toBe("Q5");
});

it("sets and removes aliases by hand, and no look-up brings a removed one back", async () => {
  const { board, aliases } = await boardOf("Lord Byron");
  await aliases();
  await aliases({ names: ["lord-byron"], aliases: ["Albé"], remove: ["george gordon byron"] }, { caller: "agent" });
  await aliases({ names: ["lord-byron"] });
  expect(aliasesOf(board, "lord-byron").map(({ origin }) => origin)).toEqual(["wikipedia", "agent"]);
  await expect(aliases({ names: ["lord-byron"], remove: ["Noel"] })).rejects.toThrow('no alias "Noel"');
  await expect(aliases({ aliases: ["Noel"] })).rejects.toThrow("Name the one node");
});

it("asks a model only about nodes that still have no other name, and sends no private node anywhere", async () => {
  const secret = { name: "Claire Clairmont", private: true };
  const { board, wikidata, aliases } = await boardOf("Lord Byron", "Tita Falcieri", "Nobody Known", secret);
  const proposed = ["Giovanni Battista Falcieri", "Lord Byron", "<b>Tita</b>", ""];
  const model = await serveModel(() => ({
    nodes: ["tita-falcieri", "claire-clairmont"].map((nodeId) => ({ nodeId, aliases: proposed })),
  }));

  const { output } = await aliases();

  expect(aliasesOf(board, "tita-falcieri")).toEqual([{ alias: proposed[0], origin: expect.stringMatching(/^model:/) }]);
  expect(aliasesOf(board, "claire-clairmont")).toEqual([]);
  expect([output.left, output.usd > 0, model.prompts.length]).toEqual([0, true, 1]);
  expect(model.prompts[0].user).not.toContain("Byron");
  await expect(aliases({ names: ["claire-clairmont"] })).rejects.toMatchObject({ code: "forbidden" });
  await aliases({ names: ["claire-clairmont"], qid: "Q7" });
  expect(JSON.stringify([wikidata.requests, model.requests])).not.toMatch(/claire|Q7/i);
});

it("pays twice at most for a reply of the wrong shape, and reads one with extra keys", async () => {
  const { board } = await boardOf("Tita Falcieri");
  let reply: unknown = { names: [] };
  const model = await serveModel(() => reply);

  expect(await resolveAliases(board)).toMatchObject({ left: 0, problems: [expect.stringContaining("not the JSON")] });
  await resolveAliases(board);
  expect(model.prompts).toHaveLength(2);
  expect(JSON.stringify(model.prompts[0].body)).toContain('"additionalProperties":false');

  reply = { nodes: [{ nodeId: "tita-falcieri", aliases: ["Giovanni Falcieri"], sure: true }], note: "" };
  await resolveAliases(board, { nodeIds: ["tita-falcieri"] });
  expect(getNode(board, "tita-falcieri").aliases).toEqual(["Giovanni Falcieri"]);
  await expect(resolveAliases(board, { limit: Number.NaN })).rejects.toMatchObject({ code: "invalid_input" });
});

it.each([
  ["HTTP 500", (response) => response.writeHead(500).end()],
  ["HTTP 429", (response) => response.writeHead(429, { "retry-after": "0" }).end()],
  ["lagged", (response) => response.end('{"error":{"code":"maxlag","info":"lagged"}}')],
  ["not what its API describes", (response) => response.end("<html>Sign in to this network</html>")],
])("keeps a node in the queue when it could not look: %s", async (why, fault) => {
  const { board, faults, aliases } = await boardOf("Lord Byron");
  faults.wikidata = fault;
  const outcome = await aliases();
  expect(outcome).toMatchObject({
    failed: true,
    output: { failed: ["lord-byron"], problems: [expect.stringContaining(why)] },
  });
  expect(waiting(board)).toEqual(["lord-byron"]);
  faults.wikidata = undefined;
  expect((await aliases()).output).toMatchObject({ left: 0, nodes: [{ qid: "Q1" }] });
});

it("waits when told to, and comes back for Wikipedia's names when only that was down", async () => {
  const { board, faults, wikidata, aliases } = await boardOf("Leigh Hunt");
  faults.wikidata = (response) =>
    wikidata.requests.length === 1 && response.writeHead(429, { "retry-after": "0" }).end();
  faults.wikipedia = (response) => response.writeHead(500).end();
  expect((await aliases()).output).toMatchObject({ failed: ["leigh-hunt"], left: 1 });
  faults.wikipedia = undefined;
  await aliases();
  expect(getNode(board, "leigh-hunt")).toMatchObject({ qid: "Q8", aliases: ["James Henry Leigh Hunt"] });
});

it("keeps a node in the queue offline and past the cap, but not once a model has twice given no usable reply", async () => {
  const board = await newBoard();
  addNode(board, { name: "Lord Byron" });
  expect(await resolveAliases(board)).toMatchObject({ failed: ["lord-byron"], left: 1 });
  const model = await serveModel(() => "I would rather not.");
  expect(await resolveAliases(board, { sources: ["model"], maxUsd: 0 })).toMatchObject({ left: 1, usd: 0 });
  expect(model.prompts).toEqual([]);
  const result = await resolveAliases(board, { sources: ["model"] });
  expect(result).toMatchObject({ left: 0, problems: [expect.stringContaining("not the JSON")] });
});
