import { expect, it } from "vitest";
import { betweenness } from "../../src/analysis/betweenness.ts";
import { networkOf, seededRandom } from "../../src/analysis/graph.ts";
import {
  addMemo,
  addNode,
  findBrokers,
  findCentralNodes,
  findCommunities,
  findPaths,
  listNeighbours,
} from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cli } from "../support/cli.ts";
import { harbourBoard, review, SECRETS, say } from "../support/harbour.ts";
import { NO_NETWORKX, networkx } from "../support/networkx.ts";
import { operate } from "../support/operations.ts";

async function boardOf(pairs) {
  const board = await newBoard();
  board.db.write(() => {
    for (const targetNodeIds of pairs) {
      for (const name of targetNodeIds) addNode(board, { name, nodeId: name });
      addMemo(board, { targetNodeIds, meta: { kind: "knew" } });
    }
  });
  return board;
}

/** A tree with some links across it. */
function randomPairs(count) {
  const random = seededRandom();
  const earlier = (index) => [`n${index}`, `n${Math.floor(random() ** 2 * index)}`];
  return Array.from({ length: count - 1 }, (_, index) =>
    index % 3 ? [earlier(index + 1)] : [earlier(index + 1), earlier(index + 1)],
  ).flat();
}

it("gives the shortest and the best-evidenced path, and marks a lead", async () => {
  const { board, memos } = await harbourBoard();
  const { shortest, bestEvidenced } = findPaths(board, "Annie Ålder", "acme ropes");
  expect(shortest.hops).toMatchObject([{ nodeId: "acme", standing: "lead", memo: { memoId: memos.lead } }]);
  expect(bestEvidenced.nodeIds).toEqual(["ann", "bo", "cy", "acme"]);
  expect(findPaths(board, "ann", "acme", { includeLeads: false }).shortest).toEqual(bestEvidenced);

  const { code, stdout } = await cli(["path", "Ann Alder", "dee"], { cwd: board.dir });
  expect(code).toBe(0);
  expect(stdout).toContain("Not established: 1 hop is only a lead (named together); 1 hop is only alleged.");
  expect(stdout).toContain("Best-evidenced, 4 hops: Ann Alder — Bo Birch — Cy Cedar — Acme Ropes — Dee Dogwood");
  for (const words of ["“Bo Birch married Cy Cedar.”", memos.married, "https://news.example/"])
    expect(stdout).toContain(words);
});

it("takes no denial, rejected memo or hidden memo for a connection", async () => {
  const { board, memos } = await harbourBoard();
  const { output, text } = await operate(board.dir, "path", { from: "ann", to: "eve" }, { caller: "agent" });
  expect(output.shortest).toBeUndefined();
  expect(text).toBe(
    `Nothing on this board connects Ann Alder and Eve Elm.\n\nA source denies something between the two: ${memos.denied}.`,
  );
  expect(findPaths(board, "ann", "eve").shortest.hops.at(-1).memo.memoId).toBe(memos.privateSource);
  expect(() => findPaths(board, "ann", "Ann Alder")).toThrow(/two different nodes/);
  await expect(operate(board.dir, "path", { from: "ann", to: "zed" }, { caller: "agent" })).rejects.toMatchObject({
    code: "not_found",
  });
});

it("lists neighbours, the best-evidenced first, with the denials beside them", async () => {
  const { board, memos } = await harbourBoard();
  const denial = await say(board, ["ann", "bo"], "taught", "Ann Alder never taught Bo Birch.", { stance: "denied" });
  expect(listNeighbours(board, "ann")).toMatchObject([
    { nodeId: "bo", standing: "stated", denialIds: [denial] },
    { nodeId: "acme", standing: "lead" },
  ]);
  const first = await operate(board.dir, "neighbours", { nodeId: "ann", limit: 1 });
  expect(first.output).toMatchObject({ total: 2, denialIds: [memos.denied] });
  expect(first.text).toContain(`a DENIAL between them: ${denial}`);
  const second = await operate(board.dir, "neighbours", { nodeId: "ann", after: first.output.next });
  expect(second.output.items.map(({ nodeId }) => nodeId)).toEqual(["acme"]);
});

it("finds two groups and the broker between them, whatever their ids", async () => {
  const clique = (ids) => ids.flatMap((a, index) => ids.slice(index + 1).map((b) => [a, b]));
  const groups = [
    ["a", "b", "c", "constructor", "7"],
    ["__proto__", "x", "y", "z"],
  ];
  const board = await boardOf([...groups.flatMap(clique), ["constructor", "x"]]);
  addNode(board, { name: "loner" });
  const communities = await findCommunities(board);
  expect(communities.map(({ nodeIds }) => nodeIds.toSorted())).toEqual(groups.map((ids) => ids.toSorted()));
  expect((await findBrokers(board)).items.map(({ nodeId }) => nodeId)).toEqual(["constructor", "x"]);
  expect((await findCentralNodes(board, { limit: 1 })).items).toMatchObject([
    { nodeId: "constructor", neighbourCount: 5 },
  ]);
});

it("agrees with networkx on paths, PageRank and betweenness", async ({ skip }) => {
  skip(...NO_NETWORKX);
  const board = await boardOf(randomPairs(80));
  networkOf(board).links.forEach(({ memoId }, index) => void (index % 2 && review(board, memoId, "accepted")));
  const { nodeIds, links } = networkOf(board);
  const expected = networkx(
    `import math
from networkx.algorithms.link_analysis.pagerank_alg import _pagerank_python
g = nx.Graph(); g.add_weighted_edges_from(given)
result = dict(between=nx.betweenness_centrality(g), rank=_pagerank_python(g, tol=1e-10, max_iter=500),
  hops=nx.shortest_path_length(g, "n79"), doubt=nx.shortest_path_length(g, "n79", weight=lambda a, b, e: -math.log(e["weight"])))`,
    links.map(({ a, b, strength }) => [nodeIds[a], nodeIds[b], strength]),
  );
  const brokers = (await findBrokers(board)).items;
  expect(brokers).toHaveLength(Object.values(expected.between).filter(Boolean).length);
  for (const { nodeId, score } of brokers) expect(score).toBeCloseTo(expected.between[nodeId], 9);
  for (const { nodeId, score } of (await findCentralNodes(board)).items)
    expect(score).toBeCloseTo(expected.rank[nodeId], 6);
  const doubtOf = ({ memo }) => -Math.log(links.find(({ memoId }) => memoId === memo.memoId).strength);
  for (const nodeId of nodeIds.filter((id) => id !== "n79")) {
    const { shortest, bestEvidenced } = findPaths(board, "n79", nodeId);
    expect(shortest.hops).toHaveLength(expected.hops[nodeId]);
    expect(bestEvidenced.hops.reduce((sum, hop) => sum + doubtOf(hop), 0)).toBeCloseTo(expected.doubt[nodeId], 9);
  }
});

it("estimates betweenness from a sample when the exact figure costs too much, and says so", async () => {
  const network = networkOf(await boardOf(randomPairs(300)));
  const exact = await betweenness(network);
  const estimate = await betweenness(network, { linkSteps: 1 });
  expect([exact.sampledFrom, estimate.sampledFrom]).toEqual([undefined, 100]);
  const top = exact.scores.indexOf(Math.max(...exact.scores));
  expect(Math.abs(estimate.scores[top] / exact.scores[top] - 1)).toBeLessThan(0.15);
});

it("answers an agent with memo ids and sources, and with nothing private", async () => {
  const { board } = await harbourBoard();
  const calls = [
    ["memos"],
    ["neighbours", { nodeId: "dee" }],
    ["path", { from: "bo", to: "dee" }],
    ["central"],
    ["brokers"],
    ["communities"],
    ["changes", { since: "2000" }],
  ];
  const plain = [
    ["nodes"],
    ["sources"],
    ["sources", { query: "paid" }],
    ["source", { fodderId: "https://news.example/A%20man%20paid%20Eve%20Elm." }],
  ];
  for (const call of [...calls, ...plain]) {
    const { output, text } = await operate(board.dir, call[0], call[1], { caller: "agent" });
    if (calls.includes(call)) expect(text).toMatch(/m_[0-9a-f]{14}.*https:\/\/news\.example/s);
    for (const secret of SECRETS) expect(JSON.stringify(output) + text).not.toContain(secret);
  }
});

it("answers on an empty board", async () => {
  const board = await newBoard();
  for (const name of ["nodes", "memos", "central", "brokers", "communities", "sources"]) {
    expect((await operate(board.dir, name)).output.items).toEqual([]);
  }
});

it("a question may give part of a name, but a write may not", async () => {
  const { board } = await harbourBoard();
  const ask = (to: string, host = {}) => operate(board.dir, "path", { from: "alder", to }, host);

  expect((await ask("Cedar")).output).toMatchObject({ from: { nodeId: "ann" }, to: { nodeId: "cy" } });
  await expect(ask("Quillfeather", { caller: "agent" })).rejects.toMatchObject({ code: "not_found" });
  await expect(operate(board.dir, "memo", { targetNodeIds: ["Cedar"] })).rejects.toMatchObject({ code: "not_found" });
  await operate(board.dir, "add", { names: ["Cora Cedar"] });
  await expect(ask("Cedar")).rejects.toThrow("could be any of: cora-cedar, cy");
});
