import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { addFodder, batchFetch, coverage, fetchPage, getFodder } from "../../src/index.ts";
import { importCookies } from "../../src/scrape/cookie-file.ts";
import { newBoard } from "../support/board.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson, serve } from "../support/server.ts";
import { STORY, serveSite, stepsOf, useSettings } from "./sites.ts";

// Out of reach in a test, like every public address, so the chain goes on to the readers.
const PUBLIC = "https://gazette.example.org/geneva";

/** Firecrawl hands back a challenge page, and Tavily the article. */
async function serveReaders() {
  const server = await serve(({ url, body }, response) => {
    const markdown = "# Just a moment...\n\nVerifying you are human.";
    if (url.pathname === "/v2/scrape")
      return sendJson(response, { success: true, data: { markdown, metadata: { statusCode: 200 } } });
    sendJson(response, {
      results: [{ url: JSON.parse(body).urls[0], title: "Geneva", raw_content: STORY }],
      failed_results: [],
    });
  });
  const accounts = ["firecrawl", "tavily"].map(
    (name) => `[providers.${name}]\napi_key = "${name}-test-key"\nbase_url = "${server.url}"`,
  );
  useSettings({
    steps: ["readers"],
    more: `[search]\ncontents_providers = ["firecrawl", "tavily"]\n${accounts.join("\n")}`,
  });
  return server;
}

it("gates each hosted reader's text, sends no cookie, and charges the board", async () => {
  const readers = await serveReaders();
  const file = join(scratchFolder(), "cookies.txt");
  writeFileSync(
    file,
    ["gazette.example.org", "127.0.0.1"].map((host) => `${host}\tFALSE\t/\tFALSE\t0\tsid\ts3cret`).join("\n"),
  );
  importCookies(file);
  const board = await newBoard();
  const { fodderId } = await addFodder(board, { url: PUBLIC });

  const { pages, spentUsd } = await batchFetch(board);

  expect(stepsOf(pages[0])).toEqual(["http failed", "reader:firecrawl blocked", "reader:tavily ok"]);
  expect(getFodder(board, fodderId)).toMatchObject({ text: STORY, title: "Geneva", via: "reader:tavily" });
  expect(JSON.stringify(readers.requests)).not.toContain("s3cret");
  expect(spentUsd).toBeGreaterThan(0);
  expect((await coverage(board)).spentUsd).toBeCloseTo(spentUsd, 6);
});

it("sends them no private host, signed link or private source, and nothing past the cap", async () => {
  const readers = await serveReaders();
  const board = await newBoard();
  await addFodder(board, { url: PUBLIC, private: true });
  const inside = await serveSite({ "/": 403 });

  for (const url of [
    inside.url,
    "https://wiki.corp/a",
    `${PUBLIC}?X-Amz-Signature=1`,
    `${PUBLIC}?access_token=1`,
    PUBLIC,
  ]) {
    expect(stepsOf(await fetchPage(url, { board })), url).toContain("reader:tavily skipped");
  }
  expect((await fetchPage(PUBLIC, { maxUsd: 0 })).reason).toContain("cap");
  expect(readers.requests).toEqual([]);
});
