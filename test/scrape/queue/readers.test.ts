import { expect, it, vi } from "vitest";
import { batchFetch } from "../../../src/scrape/batch.ts";
import { sendHtml, sendJson, serve } from "../../support/server.ts";
import { hasRedis } from "./redis.ts";
import { boardWith, queueAt, redisForTest, site, worker } from "./support.ts";

// A loopback site has to stand for a public one, whose address may be named to a reader.
vi.mock("../../../src/scrape/steps/outside.ts", async (original) => ({
  ...(await original<object>()),
  requireShareable: async () => {},
}));

it("asks hosted readers from the coordinator, on the board's budget, where they may help", async ({ skip }) => {
  skip(!hasRedis, "redis-server is not installed");
  const { url } = await site(1, ({ url }, response) =>
    sendHtml(response, "No.", url.pathname === "/closed" ? 403 : 404),
  );
  const content = "The ledger records a cargo of timber, and who paid for it. ".repeat(20);
  const reader = await serve((_request, response) =>
    sendJson(response, { code: 200, data: { title: "Ledger", content, usage: { tokens: 1000 } } }),
  );
  const redis = await redisForTest();
  const more = `${queueAt(redis.url)}[providers.jina]\napi_key = "key-of-the-board"\nbase_url = "${reader.url}"`;
  const board = await boardWith([`${url}/closed`, `${url}/gone`], { more });
  await worker(redis.url, { JINA_API_KEY: "key-of-the-worker" });

  const { pages } = await batchFetch(board);
  expect(pages.map(({ status }) => status)).toEqual(["ok", "failed"]);
  expect(pages.map(({ steps }) => steps.map(({ step }) => step))).toEqual([["http", "reader:jina"], ["http"]]);
  expect(reader.requests.map(({ headers }) => headers.authorization)).toEqual(["Bearer key-of-the-board"]);
  expect(board.db.value("SELECT sum(calls) FROM spending")).toBe(1);
});
