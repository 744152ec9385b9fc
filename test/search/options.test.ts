import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { addNode, fetchPage, searchWeb } from "../../src/index.ts";
import { pause } from "../../src/net/abort.ts";
import { listTools, runTool } from "../../src/operations/tools.ts";
import { waitForWikimedia } from "../../src/search/pace.ts";
import { newBoard } from "../support/board.ts";
import { cli } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson, serve } from "../support/server.ts";
import { BRAVE_USAGE, braveStream } from "./providers/contracts/search-only.ts";
import { everythingStored, exaJobs, fails, finds, inOrder, standIns } from "./support.ts";

vi.mock("../../src/net/abort.ts", { spy: true });
const run = (name: string, input = {}, host = {}) => operate(scratchFolder(), name, input, host);

/** The waits that `work` asks for, none of which is made. */
async function waitsOf(work: () => Promise<unknown>): Promise<number[]> {
  const waits: number[] = [];
  await vi.mocked(pause).withImplementation(async (ms) => void waits.push(ms), work);
  return waits;
}

describe("native fields", () => {
  it.each([
    [{ tavily: { search_depth: "advnced" } }, "native.tavily.search_depth: expected basic|advanced|fast|ultra-fast."],
    [{ tavily: { searchDepth: "advanced" } }, 'Did you mean "search_depth"?'],
    [{ claude: { max_uses: 500 } }, "expected 1 to 20."],
  ])("%j is refused before anything is sent", async (native, message) => {
    const web = await standIns({ tavily: finds("a") });
    await expect(searchWeb("cork", { native })).rejects.toThrow(message);
    await expect(run("answer", { queries: ["Why cork?"], native })).rejects.toThrow(message);
    expect(web.asked()).toEqual([]);
  });

  it("are listed, and one that we do not know is sent", async () => {
    const web = await standIns({ tavily: finds("a") });
    await searchWeb("cork", { native: { tavily: { newly_invented: 1 } } });
    expect(web.bodies()).toMatchObject([{ newly_invented: 1 }]);
    expect((await run("providers", { provider: "openai" })).text).toContain("search_context_size (low|medium|high)");
    expect((await cli(["research", "--help"])).stdout).toContain("linkup: reasoningDepth (S|M|L|XL)");
    const tool = listTools().find(({ operations }) => operations.some(({ name }) => name === "search"));
    expect((await runTool(tool, { help: true }, { caller: "agent", cwd: scratchFolder() })).text).toContain(
      "claude: max_uses (1 to 20)",
    );
  });
});

it.each([
  ["", 6000],
  ["me@example.org", 333],
])("Wikimedia is paced for the contact %j", async (contact, gap) => {
  vi.stubEnv("CORKBOARD_SEARCH_CONTACT", contact);
  const now = vi.spyOn(Date, "now").mockReturnValue(Date.now());
  const waits = await waitsOf(() => Promise.all([1, 2].map(() => waitForWikimedia(loadSettings()))));
  now.mockRestore();
  expect(waits.map(Math.round)).toEqual([gap]);
});

it("the retry delay is a setting, and doubles", async () => {
  await standIns({ serper: inOrder(fails(500), fails(500), finds("a")) }, { search: { retry_delay_s: 3 } });
  const [first, second] = await waitsOf(() => searchWeb("cork"));
  expect([first >= 3000 && first <= 4500, second >= 6000 && second <= 9000]).toEqual([true, true]);
});

it("a research job is polled as set, and cancelled at its deadline", async () => {
  const web = await standIns(
    { exa: exaJobs().behaviour },
    { search: { research_deadline_s: 60, research_poll_s: 40 } },
  );
  const waits: number[] = [];
  vi.useFakeTimers({ toFake: ["Date"] });
  const waiting = vi.mocked(pause).mockImplementation(async (ms) => {
    waits.push(ms);
    vi.setSystemTime(Date.now() + ms);
  });
  const { output } = await run("research", { query: "Who paid?", wait: true }).finally(() => {
    waiting.mockReset();
    vi.useRealTimers();
  });
  expect(waits).toEqual([40_000, 40_000]);
  expect(output.jobs).toMatchObject([{ state: "cancelled", reason: expect.stringContaining("deadline of 60 s") }]);
  expect(web.requests.at(-1).url.pathname).toMatch(/cancel$/);
});

it("brave's research uses its own key, is paid for once, and is shown but not stored", async () => {
  vi.stubEnv("BRAVE_ANSWERS_API_KEY", "key-for-answers");
  const web = await standIns({
    brave: (_, response) => response.end(braveStream("<answer>Boulton paid.</answer>", BRAVE_USAGE)),
  });
  const first = await run("research", { query: "Who paid?" });
  const again = await run("research", { query: "Who paid?" });
  expect(first.output).toMatchObject({
    report: expect.stringContaining("Boulton paid."),
    usd: 0.122,
    jobs: [{ state: "done" }],
  });
  expect(again.text).toContain("shown only once");
  expect(web.requests.map(({ headers }) => headers["x-subscription-token"])).toEqual(["key-for-answers"]);
  expect(everythingStored(homePath())).not.toContain("Boulton paid");
});

it("custom has a command for each capability, a folder and variables, and the example runs", async () => {
  const wiki = await serve((_, response) =>
    sendJson(response, { query: { search: [{ title: "Cork oak", snippet: "<b>Bark</b>" }] } }),
  );
  mkdirSync(homePath("tools"));
  writeFileSync(homePath("tools", "answer.sh"), `echo "{\\"text\\": \\"From $WIKI_TOKEN\\"}"`);
  const commands = { search: [process.execPath, resolve("examples/mediawiki-provider.mjs")], answer: "sh answer.sh" };
  await standIns(
    {},
    {
      providers: {
        custom: { commands, cwd: "tools", env: { WIKI_URL: `${wiki.url}/w/`, WIKI_TOKEN: "wiki-token-1" } },
      },
    },
  );

  expect((await searchWeb("cork")).hits).toMatchObject([
    { url: `${wiki.url}/w/index.php?title=Cork+oak`, snippet: "Bark" },
  ]);
  expect(wiki.requests[0].headers.authorization).toBe("Bearer wiki-token-1");
  expect((await run("answer", { queries: ["Why cork?"] })).output.answers[0].text).toBe("From [key]");
  expect((await run("providers", { provider: "custom" })).output.providers[0].capabilities).toEqual([
    "search",
    "answer",
  ]);
});

describe("a prefetch", () => {
  it("that read nothing says so, on stderr or with the next search", async () => {
    const site = await serve((_, response) => response.end());
    await standIns({ serper: finds(`${site.url}/a`) });
    expect((await cli(["search", "--query", "cork", "--prefetch", "1"])).stderr).toMatch(
      /prefetch read nothing.*network\.allow/s,
    );

    await searchWeb("cork", { prefetch: 1 });
    await expect
      .poll(async () => (await searchWeb("cork")).notes?.[0], { timeout: 30_000 })
      .toMatch(/earlier search's prefetch/);
  });

  it("goes through the reader that is set, under the call's cap", async () => {
    const markdown =
      "The cork oak regrows its bark in nine years, and may be stripped a dozen times in its life. ".repeat(9);
    // Only the stand-in reader is asked for this address.
    const page = "https://example.org/oak";
    const web = await standIns(
      { serper: finds(page), linkup: (_, response) => sendJson(response, { markdown }) },
      { search: { providers: ["serper"], prefetch_reader: "linkup" } },
    );

    expect((await run("search", { queries: ["cork"], prefetch: 1, maxUsd: 0.002 })).text).toMatch(
      /prefetch read nothing.*cap/,
    );
    expect((await run("search", { queries: ["oak"], prefetch: 1 })).output.usd).toBe(0.006);
    expect(await fetchPage(page)).toMatchObject({ via: "reader:linkup" });
    expect(web.asked()).toEqual(["serper", "serper", "linkup"]);
  });
});

it("a board stores no text that a provider cut", async () => {
  const content = "Matthew Boulton paid for the engine of James Watt. ".repeat(20);
  await standIns({ websearchapi: finds({ url: "soho", content }) });
  const board = await newBoard();
  await addNode(board, { name: "James Watt" });
  await operate(board.dir, "search", { pageText: true });
  expect(board.db.all("SELECT url, status = 'ok' AS isRead FROM fodder")).toEqual([
    { url: "https://example.org/soho", isRead: 0 },
  ]);
});
