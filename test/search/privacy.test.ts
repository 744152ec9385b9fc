import { expect, it, vi } from "vitest";
import { addNode, searchPairs } from "../../src/index.ts";
import { trySearch } from "../../src/search/broker.ts";
import { readHosted } from "../../src/search/contents.ts";
import { usageOf } from "../../src/search/ledger/usage.ts";
import { newBoard } from "../support/board.ts";
import { finds, standIns } from "./support.ts";

const hidden = { name: "Zoë Marsh", private: true };

it("no request that names a private node is sent or counted, whoever makes it", async () => {
  const web = await standIns({ tavily: finds("a") });
  const board = await newBoard();
  await addNode(board, hidden);
  const context = { settings: board.settings, board };

  await expect(readHosted("tavily", "https://example.org/Zo%C3%AB-Marsh", context)).rejects.toThrow("Not sent");
  for (const [query, options] of [
    ["who is\nZoë Marsh", {}],
    ["cork", { native: { tavily: { note: "about\nZoë Marsh" } } }],
  ]) {
    expect((await trySearch(query, { ...context, ...options })).failure.message).toContain("Not sent");
  }
  expect([web.asked(), usageOf("tavily", "life")]).toEqual([[], { calls: 0, usd: 0 }]);
});

it("a retry is not sent once its query has become private", async () => {
  const tavily = vi.fn(async (_, response) => {
    await addNode(board, hidden);
    response.statusCode = 500;
    response.end();
  });
  await standIns({ tavily });
  const board = await newBoard();
  expect((await trySearch("Zoë Marsh", { settings: board.settings, board })).failure.message).toContain("Not sent");
  expect(tavily).toHaveBeenCalledOnce();
});

it("a public node is searched for without the parts that name a private one", async () => {
  const web = await standIns({ serper: finds() });
  const board = await newBoard();
  await addNode(board, hidden);
  await addNode(board, {
    name: "Ann Lee",
    aliases: ["Aide to Zoë Marsh"],
    meta: { affiliation: "Zoë Marsh Ltd", city: "Leeds" },
  });
  await searchPairs(board);
  expect(web.bodies().map(({ q }) => q)).toEqual(['"Ann Lee" Leeds']);
});
