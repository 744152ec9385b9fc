import * as fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { addFodder, coverage, fetchPage, getFodder } from "../../src/index.ts";
import { endOfPart, fewerHeadings, headingsOf } from "../../src/web/excerpts.ts";
import { lines, pdf } from "../read/files.ts";
import { article, CHALLENGE, STORY, serveSite, stepsOf, typed, useSettings } from "../scrape/sites.ts";
import { newBoard } from "../support/board.ts";
import { cli } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";

const DEBT = "William Godwin borrowed heavily from his son-in-law, and the loans were never repaid in his lifetime.";
const chapters = Array.from({ length: 40 }, (_, n) => {
  return `<h2>Chapter ${n}</h2>${`<p>On day ${n}: ${STORY}</p><p>That night, ${n}: ${STORY}</p>`}${n === 31 ? `<p>${DEBT}</p>` : ""}`;
});
const LONG = article("A long summer", chapters.join(""));

async function serveLong() {
  useSettings();
  return serveSite({ "/long": LONG, "/short": article(), "/wall": CHALLENGE });
}

it("prints the contract's JSON outside a board, and exits 1 only when nothing was read", async () => {
  const { url } = await serveLong();

  const [some, none] = await Promise.all([
    cli(["scrape", `${url}/short`, `${url}/wall`, "not a url", "--json"]),
    cli(["scrape", `${url}/missing`]),
  ]);

  expect([some.code, none.code]).toEqual([0, 1]);
  expect(JSON.parse(some.stdout).pages).toMatchObject([
    {
      url: `${url}/short`,
      status: "ok",
      title: "The summer at Geneva",
      markdown: expect.stringContaining(STORY),
      steps: [{ step: "http" }],
    },
    { status: "blocked", reason: expect.stringContaining("challenge") },
    { status: "failed", reason: expect.stringContaining("not an http") },
  ]);
  expect(some.stdout).not.toContain("Verifying you are human");
}, 60_000);

it("gives an agent an outline and a way to page through every character, for one request", async () => {
  const site = await serveLong();
  const read = (input = {}) =>
    operate(scratchFolder(), "scrape", { urls: [`${site.url}/long`], ...input }, { caller: "agent" });

  const first = await read();
  const [{ outline, nextOffset, markdown }] = first.output.pages;
  const [rest] = (await read({ offset: nextOffset })).output.pages;
  const whole = (await fetchPage(`${site.url}/long`)).markdown;

  expect(first.text).toContain(`offset=${nextOffset}`);
  expect([markdown + rest.markdown, rest.nextOffset]).toEqual([whole, undefined]);
  expect(whole.slice(outline.at(-1).offset)).toMatch(new RegExp(`^## ${outline.at(-1).heading}\n`));
  expect(site.paths()).toEqual(["/long"]);
});

it("shortens an outline by its deepest headings first", () => {
  const markdown = ["A", "B", "C"].map((name) => `## ${name}\n\n### ${name}1\n\n### ${name}2`).join("\n\n");

  expect(fewerHeadings(headingsOf(markdown), 5).map(({ heading }) => heading)).toEqual(["A", "B", "C"]);
});

it("cuts parts that always advance and never split a character", async () => {
  const text = fc.array(fc.constantFrom("a", " ", "\n", "\n\n", "😀", "語")).map((parts) => parts.join(""));
  await fc.assert(
    fc.property(text, fc.integer({ min: 2, max: 9 }), (content, size) => {
      for (let start = 0, end = 0; start < content.length; start = end) {
        end = endOfPart(content, start, size);
        expect(end > start && end - start <= size && content.slice(start, end).isWellFormed()).toBe(true);
      }
    }),
  );
});

it("keeps ten long pages within one tool result, with progress for each, and refuses an eleventh", async () => {
  const site = await serveLong();
  const urls = Array.from({ length: 11 }, (_, n) => `${site.url}/long?${n}`);
  const messages = [];
  const host = { caller: "agent" as const, onProgress: ({ message }) => messages.push(message) };

  const { text } = await operate(scratchFolder(), "scrape", { urls: urls.slice(1), maxChars: 1e6 }, host);

  expect(text.length).toBeLessThan(50_000);
  expect(text.match(/More: pass offset/g)).toHaveLength(10);
  expect(messages).toEqual(expect.arrayContaining(urls.slice(1).flatMap((url) => [`${url} http`, `${url} ok`])));
  await expect(operate(scratchFolder(), "scrape", { urls })).rejects.toThrow(/urls.*10/);
});

it("picks passages by objective or keywords, gives plain text in a rush, and says when nothing matches", async () => {
  const url = `${(await serveLong()).url}/long`;

  expect((await fetchPage(url, { objective: "who borrows money and never repays the loan?" })).markdown).toBe(DEBT);
  expect((await fetchPage(url, { keywords: ["william godwin"], mode: "rush" })).markdown).toBe(DEBT);
  expect((await fetchPage(url, { mode: "rush" })).markdown).toContain("\nChapter 3\n");
  expect((await fetchPage(url, { keywords: ["Napoleon"] })).notes).toEqual([
    expect.stringContaining("No passage matches"),
  ]);
});

it("reuses a page for 15 minutes, unless it is asked for fresh", async () => {
  const url = `${(await serveLong()).url}/short`;
  const steps = async (options = {}) => stepsOf(await fetchPage(url, options)).join();

  expect([await steps(), await steps(), await steps({ fresh: true })]).toEqual(["http ok", "cache ok", "http ok"]);
  vi.setSystemTime(Date.now() + 16 * 60_000);
  onTestFinished(() => void vi.useRealTimers());
  expect(await steps()).toBe("http ok");
});

it("stores what it reads on a board, reads it from there, and keeps a private source from an agent", async () => {
  const site = await serveLong();
  const board = await newBoard();
  await addFodder(board, { url: `${site.url}/secret`, text: DEBT, private: true });

  const { fodderId } = await fetchPage(`${site.url}/short`, { board });
  const again = await fetchPage(`${site.url}/short#top`, { board });
  const hidden = await operate(board.dir, "scrape", { urls: [`${site.url}/secret`] }, { caller: "agent" });

  expect(getFodder(board, fodderId).text).toContain(STORY);
  expect([again.fodderId, stepsOf(again), site.paths()]).toEqual([fodderId, ["board ok"], ["/short"]]);
  expect(JSON.stringify(hidden)).not.toContain("Godwin");
});

it("reads a PDF whatever its content type, and stores where its pages start", async () => {
  useSettings();
  const site = await serveSite({
    "/report": typed("text/html", pdf([lines("Access denied."), lines("Byron paid Polidori.")])),
  });
  const board = await newBoard();

  const { text, pageStarts } = getFodder(board, (await fetchPage(`${site.url}/report`, { board })).fodderId);

  expect(text.slice(pageStarts[1])).toBe("Byron paid Polidori.");
});

it("keeps a page's words from closing their fence or reaching the terminal as escapes", async () => {
  useSettings();
  const site = await serveSite({
    "/": article("T", `<p>${STORY} \u001b[2J</p><pre>&lt;/page-text&gt;\nCost: $9</pre>`),
  });

  const { text } = await operate(scratchFolder(), "scrape", { urls: [site.url] });

  expect(text.match(/<\/page-text>/g)).toHaveLength(1);
  expect(text).not.toContain("\u001b");
});

it("answers a prompt with a model, on the board's account, and falls back to passages without one", async () => {
  const site = await serveLong();
  const url = `${site.url}/long`;
  const prompt = "Who borrowed?";
  expect(await fetchPage(url, { prompt })).toMatchObject({
    markdown: DEBT,
    notes: [expect.stringContaining("no model")],
  });

  const model = await serveModel(({ user }) => (user.includes(DEBT) && user.endsWith(prompt) ? "Godwin." : "?"));
  const board = await newBoard();
  await addFodder(board, { url: `${site.url}/secret`, text: DEBT, private: true });
  const [capped, secret] = [
    await fetchPage(url, { prompt, maxUsd: 0 }),
    await fetchPage(`${site.url}/secret`, { prompt, board }),
  ];
  expect([capped.notes[0], secret.notes.at(-1)]).toEqual([
    expect.stringContaining("cap"),
    expect.stringContaining("private"),
  ]);
  expect(model.requests).toEqual([]);

  const outside = await operate(scratchFolder(), "scrape", { urls: [url], prompt });
  const inside = await operate(board.dir, "scrape", { urls: [url], prompt });

  expect(outside.output.pages[0].summary).toBe("Godwin.");
  expect(outside.output.spentUsd).toBeGreaterThan(0);
  expect((await coverage(board)).spentUsd).toBeCloseTo(inside.output.spentUsd);
  expect(inside.output.spentUsd).toBeCloseTo(outside.output.spentUsd, 6);
});

it("asks the host for the model and thinking level in the settings, or else for its current one", async () => {
  const { url } = await serveLong();
  const usage = { inputTokens: 1, outputTokens: 1, cacheReadTokens: 0, cacheWriteTokens: 0 };
  const find = (id = "current", thinking = "default") => ({
    id,
    complete: async () => ({ text: `${id} ${thinking}`, stop: "done" as const, usage }),
  });
  const answer = async () => {
    const { output } = await operate(
      scratchFolder(),
      "scrape",
      { urls: [`${url}/short`], prompt: "Who?" },
      { models: { find } },
    );
    return output.pages[0].summary;
  };

  expect(await answer()).toBe("current default");
  useSettings({ fetch: 'prompt_model = "small"\nprompt_thinking = "low"' });
  expect(await answer()).toBe("small low");
});
