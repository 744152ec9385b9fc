import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { homePath } from "../../../src/config/home.ts";
import { loadSettings } from "../../../src/config/settings.ts";
import { trySearch } from "../../../src/search/broker.ts";
import { newBoard } from "../../support/board.ts";
import { cliJson, startCli } from "../../support/cli.ts";

const PRINT_HIT = `echo '{"hits":[{"url":"https://example.org/"}]}'`;

async function search(command: string | string[], options = {}, query = "cork oak") {
  const settings = loadSettings();
  settings.search.tries = 1;
  settings.providers.custom = { command };
  return (await trySearch(query, { settings, providers: ["custom"], ...options })).result;
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process stays listed until someone collects it.
    return !existsSync("/proc/self") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

it("hands a query to the command as data, never to its shell", async () => {
  const query = `"; touch a; $(touch b) \`touch c\` '; touch d #`;
  const { hits } = await search(`cat > request.json; ${PRINT_HIT}`, { native: { custom: { depth: 2 } } }, query);
  expect(hits).toHaveLength(1);
  expect(JSON.parse(readFileSync(homePath("request.json"), "utf8"))).toEqual({
    capability: "search",
    query,
    count: 10,
    options: { depth: 2 },
  });
  expect(["a", "b", "c", "d"].filter((name) => existsSync(homePath(name)))).toEqual([]);
});

it("reports stderr as progress, without keys or terminal escapes", async () => {
  vi.stubEnv("SEARCH_CUSTOM_API_KEY", "secret-key-1");
  const messages: string[] = [];
  const onProgress = ({ message }) => messages.push(message);
  await search(`printf 'one\\r\\n\\033[2Jtwo %s\\n' "$SEARCH_CUSTOM_API_KEY" >&2; ${PRINT_HIT}`, { onProgress });
  expect(messages).toEqual(["one", "\ufffd[2Jtwo [key]"]);
});

it("kills the command and its children when the call is cancelled", async () => {
  const controller = new AbortController();
  let pids: number[] = [];
  const onProgress = ({ message }) => {
    pids = message.split(" ").map(Number);
    controller.abort();
  };
  const searching = search(`trap '' TERM; sleep 100 & echo $$ $! >&2; wait`, { signal: controller.signal, onProgress });
  await expect(searching).rejects.toMatchObject({ code: "cancelled" });
  expect(pids).toHaveLength(2);
  await expect.poll(() => pids.filter(isAlive), { timeout: 20_000 }).toEqual([]);
});

it("kills the command when corkboard itself is killed", async () => {
  writeFileSync(
    homePath("config.toml"),
    '[providers.custom]\ncommand = "cat >/dev/null; sleep 100 & echo $! > new; mv new pid; wait"',
  );
  const { child } = startCli(["search", "--query", "cork oak"]);
  await expect.poll(() => existsSync(homePath("pid")), { timeout: 30_000 }).toBe(true);
  const pid = Number(readFileSync(homePath("pid"), "utf8"));
  expect(isAlive(pid)).toBe(true);
  child.kill("SIGKILL");
  await expect.poll(() => isAlive(pid), { timeout: 20_000 }).toBe(false);
});

it("does not wait for a job that the command leaves running", async () => {
  const { hits } = await search(`sleep 100 & echo $! > pid; ${PRINT_HIT}`);
  const pid = Number(readFileSync(homePath("pid"), "utf8"));
  onTestFinished(() => void process.kill(pid));
  expect([hits.length, isAlive(pid)]).toEqual([1, true]);
});

it.each([
  ["prints without end", "yes", "malformed", "more than 16 MiB"],
  ["logs to stdout", `echo starting; ${PRINT_HIT}`, "malformed", "one JSON object"],
  ["crashes", "echo Traceback >&2; printf 'KeyError: q' >&2; exit 3", "unavailable", "exited with 3. KeyError: q"],
  ["does not exist", ["/no/such/program"], "bad_request", "ENOENT"],
])("says why when the command %s", async (_what, command, status, reason) => {
  expect((await search(command)).traces).toMatchObject([{ status, reason: expect.stringContaining(reason) }]);
});

it("reads a reply that starts with a byte order mark", async () => {
  expect((await search(`printf '\\357\\273\\277'; ${PRINT_HIT}`)).hits).toHaveLength(1);
});

it("runs in a trusted board's folder", async () => {
  const board = await newBoard({ config: '[providers.custom]\ncommand = "sh find.sh"' });
  writeFileSync(join(board.dir, "find.sh"), PRINT_HIT);
  const { result } = await trySearch("cork", { settings: board.settings, board });
  expect(result.hits).toMatchObject([{ providers: ["custom"] }]);
});

it("runs the example in the docs from the command line", async () => {
  const page = readFileSync("docs/search-the-web.md", "utf8");
  const blockOf = (language: string) =>
    page.slice(page.indexOf("## Your own command")).split(`\`\`\`${language}\n`)[1].split("```")[0];
  writeFileSync(homePath("config.toml"), blockOf("toml"));
  writeFileSync(homePath("my-search.mjs"), blockOf("js"));
  const { results } = await cliJson(["search", "--query", "cork oak"]);
  expect(results[0].hits).toMatchObject([{ url: "https://wiki.example/?q=cork%20oak", providers: ["custom"] }]);
});
