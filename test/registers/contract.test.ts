import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { blobPath } from "../../src/board/blobs.ts";
import { RegisterName } from "../../src/board/registers.ts";
import { addNode, coverage, getFodder, listMemos, listNodes, verify } from "../../src/index.ts";
import { operate } from "../support/operations.ts";
import { sendHtml, sendJson } from "../support/server.ts";
import { CONTRACTS } from "./contracts.ts";
import { KEY, standIn } from "./support.ts";

it("every register has a contract", () => {
  expect(CONTRACTS.map(({ register }) => register)).toEqual(RegisterName.options);
});

describe.each(CONTRACTS)("$register", (contract) => {
  const { id, claims } = contract;

  it("asks which record a node is, reads the answer, and holds outsiders until they are nodes", async () => {
    const { board, lookup, requests } = await standIn(contract);
    expect((await lookup()).record).toMatchObject({ status: "question", choices: [{ id }] });
    expect((await coverage(board)).queues.registerQuestions).toBe(1);
    expect((await operate(board.dir, "triage", { queue: "registerQuestions" })).text).toContain(id);

    expect((await lookup({ id })).record).toMatchObject({ status: "read", id, added: 0, held: claims.length });
    expect((await coverage(board)).queues.registerQuestions).toBe(0);
    expect(listMemos(board)).toEqual([]);
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(requests.map(() => contract.authorization));

    for (const name of claims.flatMap((claim) => claim.slice(0, 2))) addNode(board, { name });
    const names = new Map(listNodes(board).map((node) => [node.nodeId, node.name]));
    const memos = listMemos(board);
    expect(memos).toHaveLength(claims.length);
    for (const [from, to, meta, stance] of claims) {
      const memo = memos.find((each) => each.meta.kind === meta.kind);
      expect(memo).toMatchObject({
        stance,
        sourceCount: 1,
        meta: { ...meta, summary: expect.stringMatching(/ lists: .*read 20/) },
      });
      expect(memo.targetNodeIds.map((nodeId) => names.get(nodeId))).toEqual([from, to]);
      expect(memo.evidence[0].quote).toMatch(new RegExp(`lists: ${from}.*${to}`));
      const source = getFodder(board, memo.evidence[0].fodderId);
      expect(source.licence).toEqual(contract.licence);
      expect(readFileSync(blobPath(board, source.sha256), "utf8")).toBe(
        JSON.stringify(contract.reply(new URL(source.url))),
      );
    }
    expect((await verify(board)).problems).toEqual([]);

    const asked = requests.length;
    expect((await lookup()).record).toMatchObject({ id, added: 0, held: 0, known: claims.length });
    expect(requests).toHaveLength(asked);
    expect((await lookup({ id: contract.missing })).record).toMatchObject({
      status: "failed",
      notes: [expect.stringContaining("no record")],
    });
    expect((await lookup()).record.id).toBe(id);
  });

  const refusal = contract.authorization ? "bad_key" : "blocked";
  it.each([
    [refusal, (response) => sendJson(response, { detail: `No such key: ${KEY}` }, 401)],
    [
      contract.limitedAs ?? (contract.register === "openalex" ? "no_credit" : "rate_limited"),
      (response) => sendJson(response, {}, contract.limited ?? 429),
    ],
    ["unavailable", (response) => sendHtml(response, "<h1>Down</h1>", 500)],
    ["malformed", (response) => sendHtml(response, "<h1>Welcome</h1>")],
    ["malformed", (response) => sendJson(response, { something: "else" })],
    ["unavailable", (response) => response.destroy()],
  ])("reports a failure as %s, and stores nothing", async (kind, fail) => {
    const { board, lookup } = await standIn(contract, { interfere: (_request, response) => [fail(response)] });
    const { record, text } = await lookup({ id });
    expect(record).toMatchObject({ status: "failed", notes: [expect.stringMatching(`^${kind}: `)] });
    if (contract.authorization) expect(text).not.toContain(KEY);
    expect(board.db.value("SELECT (SELECT count(*) FROM fodder) + (SELECT count(*) FROM register_ids)")).toBe(0);
  });

  it("sends nothing about a private node, and nothing past its budget", async () => {
    const { board, lookup, requests } = await standIn(contract, { config: "max_calls = 0" });
    expect((await lookup()).record.notes).toEqual([expect.stringMatching(/^over_budget/)]);
    addNode(board, { name: contract.node, private: true });
    expect((await lookup({ id })).record).toMatchObject({
      status: "skipped",
      notes: [expect.stringContaining("private")],
    });
    expect(requests).toEqual([]);
  });
});
