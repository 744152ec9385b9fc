import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { fetchPage } from "../../src/index.ts";
import { matchesUrl } from "../../src/scrape/hooks.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { article, STORY, serveSite, useSettings } from "./sites.ts";

function writeHook(folder: string, source: string) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "hook.ts"), `export default ${source};`);
}

it.each([
  ["example.org", "https://www.example.org/a", true],
  ["example.org", "https://notexample.org/", false],
  ["example.org/news/*", "https://www.example.org/news/1?x", true],
  ["*.example.org/news/*", "https://a.example.org/news/1", true],
  ["*.example.org/*", "https://other.test/a.example.org/", false],
  ["*.example.org", "https://other.test/?a.example.org", false],
  ["https://*.example.org/*", "https://other.test/a.example.org/", false],
  ["*/print/*", "https://other.test/a/print/1", true],
  [/\.pdf$/g, "https://other.test/a.pdf", true],
])("%s on %s is %s", (pattern, url, matches) => {
  expect(matchesUrl(pattern, url)).toBe(matches);
});

it("runs each stage of a user's hook on the pages that match", async () => {
  useSettings();
  const site = await serveSite({ "/print": article(), "/other": article() });
  writeHook(
    homePath("hooks"),
    `[{
      match: "*/story",
      beforeFetch: ({ url }: { url: string }) => ({ url: url.replace("story", "print"), headers: { "x-pass": "1" } }),
      afterFetch: ({ body }) => ({ body: new TextDecoder().decode(body).replace("1816", "1817") }),
      afterExtract: ({ title }) => ({ title: title.toUpperCase() }),
      summarize: ({ prompt }) => "You asked: " + prompt,
    }, { match: "*/ads", beforeFetch: () => ({ skip: "adverts" }) }]`,
  );

  expect(await fetchPage(`${site.url}/story`)).toMatchObject({
    title: "THE SUMMER AT GENEVA",
    via: "http+hook",
    markdown: expect.stringContaining("May 1817"),
  });
  expect((await fetchPage(`${site.url}/story`, { prompt: "Who?" })).summary).toBe("You asked: Who?");
  expect((await fetchPage(`${site.url}/other`)).via).toBe("http");
  expect((await fetchPage(`${site.url}/ads`)).reason).toBe("A hook skipped it: adverts");
  expect(site.requests.map(({ headers }) => headers["x-pass"])).toEqual(["1", undefined]);
});

it("takes hooks from the host's event bus, and passes over one that throws", async () => {
  useSettings();
  const site = await serveSite({ "/": article() });
  const hooks = [{ afterFetch: () => Promise.reject(new Error("oops")) }, { afterExtract: () => ({ title: "Ours" }) }];
  const events = { emit: (channel, { register }) => channel === "corkboard:hooks" && register(hooks) };

  const { output } = await operate(scratchFolder(), "scrape", { urls: [site.url] }, { events });

  expect(output.pages[0]).toMatchObject({
    title: "Ours",
    markdown: expect.stringContaining(STORY),
    notes: [expect.stringContaining("oops")],
  });
});

it("runs a board's hooks only where it is trusted, and names a hook that is wrong", async () => {
  useSettings();
  const urls = [(await serveSite({ "/": article() })).url];
  const board = await newBoard();
  writeHook(join(board.dir, "hooks"), '{ afterExtract: () => ({ title: "Hooked" }) }');
  board.close();
  const received = scratchFolder();
  cpSync(board.dir, received, { recursive: true });
  const titleIn = async (dir: string) => (await operate(dir, "scrape", { urls })).output.pages[0].title;

  expect([await titleIn(board.dir), await titleIn(received)]).toEqual(["Hooked", "The summer at Geneva"]);
  writeHook(homePath("hooks"), "{ afterExtact() {} }");
  await expect(fetchPage(urls[0])).rejects.toThrow(/hook\.ts.*afterExtact/);
});
