import { expect, it } from "vitest";
import { addFodder, addNode, fetchPage, fodderUnfetched, getFodder } from "../../src/index.ts";
import { article, STORY, serveSite, serveWayback, useSettings } from "../scrape/sites.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson, serve } from "../support/server.ts";

async function serveSearch(hits: Record<string, string>, captures = {}) {
  const organic = Object.entries(hits).map(([link, title]) => ({ link, title, snippet: "" }));
  const serper = await serve((_request, response) => sendJson(response, { organic }));
  const more = `[search]\nproviders = ["serper"]\n[providers.serper]\napi_key = "serper-test-key"\nbase_url = "${serper.url}"`;
  useSettings({ steps: ["wayback"], services: { wayback: (await serveWayback(captures)).url }, more });
  return () => serper.requests.map(({ body }) => JSON.parse(body).q);
}

const MOVED = {
  "https://cooking.test/": "A summer pudding",
  "https://new.test/geneva": "The Summer at Geneva - New Gazette",
};

it("recovers a dead page from the archive, and finds where it moved by its title", async () => {
  const queries = await serveSearch(MOVED, { 20190304120000: article("The summer at Geneva | Gazette") });
  const site = await serveSite({ "/alive": article() });
  const board = await newBoard();
  const { fodderId } = await addFodder(board, { url: `${site.url}/dead` });

  const dead = await operate(board.dir, "recover", { url: `${site.url}/dead`, title: "The summer at Geneva" });
  const alive = await operate(board.dir, "recover", { url: `${site.url}/alive` });

  expect(getFodder(board, fodderId)).toMatchObject({ status: "ok", via: "wayback" });
  expect(dead.output.candidates).toMatchObject([{ url: "https://new.test/geneva", match: 1 }]);
  expect(dead.output.spentUsd).toBeGreaterThan(0);
  expect(dead.text).toContain("copy from 2019-03-04");
  expect(alive.text).toContain(`It can be read at ${site.url}/alive`);
  expect(queries()).toEqual(["The summer at Geneva"]);
});

it("searches for the words of a public address when no title is known, and for nothing of a private one", async () => {
  const queries = await serveSearch(MOVED);
  const board = await newBoard();
  await addFodder(board, { url: "https://old.test/secret-plans", private: true });

  const moved = await operate(scratchFolder(), "recover", {
    url: "https://old.test/2016/summer-at-geneva-4f2a91c.html",
  });
  const inside = await operate(scratchFolder(), "recover", { url: `${(await serveSite({})).url}/salary-review` });
  const secret = await operate(board.dir, "recover", { url: "https://old.test/secret-plans" });

  expect(moved).toMatchObject({ failed: false, output: { candidates: [{ url: "https://new.test/geneva" }] } });
  expect([inside.failed, secret.failed]).toEqual([true, true]);
  expect(queries()).toEqual(["summer at geneva"]);
});

it("ranks links and related pages by the board's nodes, pages through them, and queues the best", async () => {
  await serveSearch({ "https://both.test/": "Lord Byron and William Godwin", "https://weather.test/": "Rain" });
  const links = `<a href="/shop">Shop</a>, <a href="/lives/lord-byron.html">a life</a>, <a href="/hidden">Ada Secret</a>,
    <a href="/a.png">a picture</a>, <a href="#top">top</a>, <a href="mailto:a@b.test">mail</a>, <a href="/shop?utm_source=x">again</a>`;
  const { url } = await serveSite({ "/": article("Poets", `<p>${STORY} See ${links}.</p>`) });
  const board = await newBoard();
  for (const name of ["Lord Byron", "William Godwin"]) await addNode(board, { name });
  await addNode(board, { name: "Ada Secret", private: true });
  await fetchPage(url, { board });

  const first = await operate(board.dir, "links", { url, query: "poets", limit: 2, queue: 2 }, { caller: "agent" });
  const rest = await operate(
    board.dir,
    "links",
    { url, query: "poets", after: first.output.next },
    { caller: "agent" },
  );

  expect([...first.output.items, ...rest.output.items].map((link) => [link.url, link.from, ...link.nodeIds])).toEqual([
    ["https://both.test/", "search", "lord-byron", "william-godwin"],
    [`${url}/lives/lord-byron.html`, "page", "lord-byron"],
    ["https://weather.test/", "search"],
    [`${url}/shop`, "page"],
    [`${url}/hidden`, "page"],
  ]);
  expect((await fodderUnfetched(board)).items.map(({ nodeIds }) => nodeIds.length)).toEqual([2, 1]);
});
