import { spawnSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { Database } from "../../src/board/sqlite.ts";
import { addNode, searchPairs, searchWeb } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cliJson, start } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";
import { freePort } from "../support/server.ts";

/** These settings stand alone, with one offline engine: the package's own list engines on the internet. */
function settingsFor(port: number) {
  const phrases = `'"' || replace(replace(trim(:query), '"', ''), ' ', '" "') || '"'`;
  return {
    general: { debug: false, instance_name: "test" },
    search: {
      safe_search: 0,
      autocomplete: "",
      default_lang: "",
      ban_time_on_fail: 0,
      max_ban_time_on_fail: 0,
      formats: ["html", "json"],
    },
    server: {
      port,
      bind_address: "127.0.0.1",
      secret_key: "test-only",
      base_url: false,
      image_proxy: false,
      http_protocol_version: "1.1",
      method: "GET",
    },
    ui: {
      static_path: "/usr/share/python3-searx/static",
      templates_path: "/usr/share/python3-searx/templates",
      default_theme: "oscar",
      default_locale: "",
      theme_args: { oscar_style: "logicodev" },
    },
    outgoing: { request_timeout: 20 },
    enabled_plugins: [],
    locales: { en: "English" },
    doi_resolvers: { none: "http://127.0.0.1/" },
    default_doi_resolver: "none",
    engines: [
      {
        name: "pages",
        engine: "sqlite",
        shortcut: "pg",
        categories: "general",
        database: "pages.db",
        limit: 10,
        query_str: `SELECT url, title, content FROM pages WHERE pages MATCH ${phrases} ORDER BY rank`,
      },
    ],
  };
}

async function startSearx(folder: string): Promise<string> {
  const db = new Database(join(folder, "pages.db"));
  db.exec("CREATE VIRTUAL TABLE pages USING fts5(url UNINDEXED, title, content)");
  for (let n = 0; n < 25; n++) {
    db.run(
      "INSERT INTO pages VALUES (?, ?, ?)",
      `https://example.org/p${n}`,
      `Cork oak ${n}`,
      `Bark harvest note ${n}`,
    );
  }
  db.run("INSERT INTO pages VALUES (?, ?, ?)", "https://example.org/amorim", "Américo Amorim", "A maker of stoppers");
  db.close();
  const port = await freePort();
  const settings = join(folder, "settings.yml");
  writeFileSync(settings, JSON.stringify(settingsFor(port)));
  const { child, finished } = start("searx-run", [], { cwd: folder, env: { SEARX_SETTINGS_PATH: settings } });
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await finished;
  });
  const url = `http://127.0.0.1:${port}`;
  await vi.waitFor(() => fetch(`${url}/config`), { timeout: 40_000, interval: 100 });
  return url;
}

it("searches through a real searx server, given only its address", async ({ skip }) => {
  skip(spawnSync("sh", ["-c", "command -v searx-run"]).status !== 0, "searx is not installed");
  const folder = scratchFolder();
  vi.stubEnv("SEARXNG_URL", await startSearx(folder));

  const { results } = await cliJson(["search", "--query", "cork harvest", "--query", "xyzzy"]);
  expect(results[0].hits).toHaveLength(10);
  expect(results[0].hits[0]).toMatchObject({
    title: expect.stringMatching(/^Cork oak/),
    snippet: expect.stringMatching(/^Bark/),
    providers: ["searxng"],
  });
  expect(results[1].error).toBeUndefined();
  expect(results[1].traces[0]).toMatchObject({ provider: "searxng", status: "empty" });

  const { hits, traces } = await searchWeb("cork", { count: 40 });
  expect([new Set(hits.map(({ url }) => url)).size, traces[0].calls]).toEqual([25, 3]);
  expect((await searchWeb("!!oak cork")).hits).toHaveLength(10);

  const board = await newBoard();
  addNode(board, { name: "Américo Amorim" });
  expect((await searchPairs(board)).searches).toMatchObject([{ providers: ["searxng"], newSources: 1 }]);

  renameSync(join(folder, "pages.db"), join(folder, "gone.db"));
  await expect(searchWeb("bark")).rejects.toThrow(/searxng \(unavailable\): Its engines did not answer/);
});
