import { expect, test } from "vitest";
import { locate } from "../../src/board/locations.ts";
import { addFodder, batchFetch, fetchPage, getFodder } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { sendHtml } from "../support/server.ts";
import { article, redirectTo, STORY, serveSite, typed, useSettings } from "./sites.ts";

const part = (number) => `This is part ${number} of the story, in which the poets go out on the lake again.`;
const pageTo = (href, body = STORY) =>
  article("Geneva", `<p>${body}</p><nav><a rel="next" href="${href}">Next</a></nav>`);

function paged(last, times = []) {
  return ({ url }, response) => {
    const number = Number(url.searchParams.get("page") ?? 1);
    times.push(Date.now());
    sendHtml(
      response,
      pageTo(number < last ? `/story?page=${number + 1}` : "/other", number > 1 ? part(number) : STORY),
    );
  };
}

async function queued(url, config) {
  const board = await newBoard({ config });
  await addFodder(board, { url });
  await batchFetch(board);
  return { board, source: getFodder(board, url) };
}

test("later pages are stored with the first, each after the site's delay, and a quote names its page", async () => {
  useSettings();
  const times = [];
  const site = await serveSite({
    "/story": paged(3, times),
    "/robots.txt": typed("text/plain", "User-agent: *\nCrawl-delay: 0.3"),
  });
  const { board, source } = await queued(`${site.url}/story`);
  expect(source.text).toBe(["Geneva", STORY, part(2), part(3)].join("\n\n"));
  expect(locate(board, source.fodderId, source.text.indexOf(part(3))).location).toBe("p. 3");
  expect(times[2] - times[0]).toBeGreaterThan(500);
});

test("a later page that robots.txt forbids is not asked for", async () => {
  useSettings();
  const site = await serveSite({
    "/story": pageTo("/story/2"),
    "/robots.txt": typed("text/plain", "User-agent: *\nDisallow: /story/"),
  });
  expect((await queued(`${site.url}/story`)).source.text).toContain(STORY);
  expect(site.paths()).toEqual(["/robots.txt", "/story"]);
});

test("reading stops at ten pages, and says so", async () => {
  useSettings();
  const site = await serveSite({ "/story": paged(99) });
  const { notes } = await fetchPage(`${site.url}/story`);
  expect(site.paths()).toHaveLength(10);
  expect(notes.join(" ")).toMatch(/Page 11 was not read .* limit is 10 pages/);
});

test.each([
  ["is missing", 404],
  ["leads elsewhere", redirectTo("/other")],
])("when a later page %s, the first is kept with a note", async (_, second) => {
  useSettings();
  const site = await serveSite({ "/story": pageTo("/story/2/"), "/story/2/": second, "/other": pageTo("/", part(7)) });
  const page = await fetchPage(`${site.url}/story`);
  expect(page.markdown).toBe(`# Geneva\n\n${STORY}`);
  expect(page.notes.join(" ")).toContain("Page 2 was not read");
});

test.each([
  ["/story", "/another-story"],
  ["/story", "/story-2"],
  ["/story/1", "/story/2"],
  ["/story?id=1", "/story?id=2&page=2"],
  ["/tag/poets", "/tag/poets?page=2"],
])("from %s, %s is not a later page", async (path, next) => {
  useSettings();
  const site = await serveSite({ [path.split("?")[0]]: pageTo(next) });
  await fetchPage(site.url + path);
  expect(site.paths()).toHaveLength(1);
});
