import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { addNode, searchWeb } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cliJson } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { freePort } from "../support/server.ts";
import { fails, finds, standIns } from "./support.ts";

const INSTALLS = "/usr/lib/postgresql";
const bin = (existsSync(INSTALLS) ? readdirSync(INSTALLS) : [])
  .map((version) => join(INSTALLS, version, "bin"))
  .find((dir) => existsSync(join(dir, "initdb")));

describe.skipIf(!bin)("the log, in a real PostgreSQL (needs Debian's postgresql)", () => {
  let port: number;
  let databases = 0;
  const urlOf = (database: string) => `postgres://ada:pass-word-1@127.0.0.1:${port}/${database}`;
  async function rows(url: string, sql: string) {
    const client = new pg.Client(url);
    await client.connect();
    return (await client.query(sql).finally(() => client.end())).rows;
  }
  async function newDatabase() {
    const name = `log${++databases}`;
    await rows(urlOf("postgres"), `CREATE DATABASE ${name}`);
    return urlOf(name);
  }

  let stop: () => Promise<void>;
  beforeAll(async () => {
    const dir = mkdtempSync(join(tmpdir(), "corkboard-pg-"));
    chmodSync(dir, 0o777);
    // It refuses to run as root.
    const id = (flag: string) => Number(execFileSync("id", [flag, "postgres"]));
    const options = { cwd: dir, ...(process.getuid() === 0 && { uid: id("-u"), gid: id("-g") }) };
    execFileSync(
      join(bin, "initdb"),
      ["-D", "data", "-U", "ada", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"],
      options,
    );
    port = await freePort();
    const server = spawn(join(bin, "postgres"), ["-D", "data", "-h", "127.0.0.1", "-p", `${port}`, "-k", "", "-F"], {
      ...options,
      stdio: "ignore",
    });
    stop = async () => {
      server.kill("SIGINT");
      await once(server, "exit");
      rmSync(dir, { recursive: true, force: true });
    };
    const isUp = () => rows(urlOf("postgres"), "SELECT 1").catch(() => undefined);
    while (!(await isUp()) && server.exitCode === null) await new Promise((resolve) => setTimeout(resolve, 100));
  }, 120_000);
  afterAll(() => stop?.());

  it("holds queries, hits and traces as text, when many searches meet an empty database", async () => {
    const log_url = await newDatabase();
    await standIns({ tavily: fails(400), serper: finds("a", "b") }, { search: { log_url } });
    const odd = "'); DROP TABLE corkboard_hits; -- Zoë \\ $1";

    const { results } = await cliJson(["search", ...[odd, ..."abcde"].flatMap((query) => ["--query", query])]);
    await searchWeb("nul\0 \ud800");

    expect(results.flatMap(({ notes = [] }) => notes)).toEqual([]);
    expect((await rows(log_url, "SELECT query FROM corkboard_queries")).map(({ query }) => query).sort()).toEqual([
      odd,
      ..."abcde",
      "nul \ufffd",
    ]);
    const ofA = "JOIN corkboard_queries USING (query_id) WHERE query = 'a' ORDER BY 1";
    expect(await rows(log_url, `SELECT rank, url, providers, who FROM corkboard_hits ${ofA}`)).toEqual(
      ["a", "b"].map((page, index) => ({
        rank: index + 1,
        url: `https://example.org/${page}`,
        providers: ["serper"],
        who: "ada",
      })),
    );
    expect(await rows(log_url, `SELECT position, provider, status, usd FROM corkboard_traces ${ofA}`)).toEqual([
      { position: 1, provider: "tavily", status: "bad_request", usd: "0" },
      { position: 2, provider: "serper", status: "ok", usd: "0.001" },
    ]);
  });

  it("holds nothing private, no search of the board's own text, and no hit that may not be stored", async () => {
    const log_url = await newDatabase();
    await standIns(
      { serper: finds("a", { url: "b", snippet: "By Zoë Marsh" }), brave: finds("c") },
      { search: { log_url } },
    );
    const board = await newBoard();
    await addNode(board, { name: "Zoë Marsh", private: true });

    await operate(board.dir, "search", { queries: ["Zoë Marsh", "cork"], combine: true });
    await operate(board.dir, "search", { queries: ["Zoë Marsh", "a hunch"], providers: ["local"] });
    await operate(board.dir, "search", {});

    expect(await rows(log_url, "SELECT query FROM corkboard_queries")).toEqual([{ query: "cork" }]);
    expect(await rows(log_url, "SELECT url FROM corkboard_hits")).toEqual([{ url: "https://example.org/a" }]);
  });

  it.each(["refuses", "never answers", "has no such database"])("fails no search when the server %s", async (fault) => {
    const silent = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
    await once(silent, "listening");
    onTestFinished(() => void silent.close());
    const at = { refuses: await freePort(), "never answers": silent.address().port }[fault] ?? port;
    await standIns({ serper: finds("a") }, { search: { log_url: `postgres://ada:pass-word-1@127.0.0.1:${at}/none` } });

    const result = await searchWeb("cork");

    expect(result).toMatchObject({ hits: [{ title: "a" }], notes: [expect.stringContaining("not in the log")] });
    expect(JSON.stringify(result)).not.toContain("pass-word-1");
  });
});

const compose = [["docker-compose"], ["docker", "compose"]].find(
  ([program, ...args]) => spawnSync(program, [...args, "version", "--short"]).status === 0,
);

it.skipIf(!compose)("the compose file is valid, and needs its passwords (needs docker-compose)", () => {
  const config = (env: object) =>
    spawnSync(compose[0], [...compose.slice(1), "-f", "examples/team/compose.yaml", "config"], {
      encoding: "utf8",
      env: { PATH: process.env.PATH, ...env },
    });
  const { status, stdout } = config({ SEARXNG_SECRET: "s", REDIS_PASSWORD: "r", POSTGRES_PASSWORD: "p" });
  expect(status).toBe(0);
  for (const part of ["searxng:", "redis:", "postgres:", "worker:", "redis://:r@redis:6379", "127.0.0.1"])
    expect(stdout).toContain(part);
  expect(config({}).stderr).toMatch(/Set [A-Z]+_(SECRET|PASSWORD)/);
});
