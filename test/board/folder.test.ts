import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { migrate } from "../../src/board/format/migrate.ts";
import { MIGRATIONS } from "../../src/board/format/migrations.ts";
import { Database } from "../../src/board/sqlite.ts";
import { addNode, Corkboard, ingest, listNodes, verify } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";

function copyOf(board: Corkboard): string {
  board.db.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  const dir = join(scratchFolder(), "moved");
  cpSync(board.dir, dir, { recursive: true });
  return dir;
}

describe("a board's folder", () => {
  it("has the contract's files, and init overwrites none", async () => {
    const dir = join(scratchFolder(), "new", "board");
    await operate(scratchFolder(), "init", { dir });
    expect(readdirSync(dir).sort()).toEqual([
      "AGENTS.md",
      "blobs",
      "caches",
      "config.toml",
      "corkboard.db",
      "schemas.ts",
    ]);
    writeFileSync(join(dir, "AGENTS.md"), "mine");
    await operate(dir, "add", { names: ["James Watt"] });

    expect((await operate(dir, "init", { dir })).output).toMatchObject({ created: false });
    expect(readFileSync(join(dir, "AGENTS.md"), "utf8")).toBe("mine");
    expect((await operate(dir, "coverage")).output).toMatchObject({ nodes: 1, maxUsd: 5 });
  });

  it("is found from below, but not through a folder that does not exist", async () => {
    const { dir } = await newBoard();
    mkdirSync(join(dir, "notes", "old"), { recursive: true });

    const found = await Corkboard.open(join(dir, "notes", "old"));
    found.close();

    expect(found.dir).toBe(dir);
    await expect(Corkboard.open(join(dir, "typo"))).rejects.toMatchObject({ code: "no_board" });
    await expect(Corkboard.open(scratchFolder())).rejects.toThrow(/no board in .*corkboard init/);
  });

  it("names no path of this machine, and works after a move", async () => {
    const board = await newBoard();
    const file = join(scratchFolder(), "letter.txt");
    writeFileSync(file, "James Watt wrote to Matthew Boulton.");
    await ingest(board, [file, join(file, "..", "missing.txt")]);

    const dir = copyOf(board);

    expect(readFileSync(join(dir, "corkboard.db"), "latin1")).not.toContain("corkboard-test-");
    const moved = await Corkboard.open(dir);
    expect(await verify(moved)).toMatchObject({ ok: true, checked: 2 });
    moved.close();
  });
});

describe("a board's format", () => {
  it("from a later version is refused untouched", async () => {
    const board = await newBoard();
    board.db.exec("PRAGMA user_version = 999");
    const dir = copyOf(board);
    const before = readFileSync(join(dir, "corkboard.db"));

    await expect(Corkboard.open(dir)).rejects.toMatchObject({ code: "newer_format" });
    await expect(Corkboard.create(dir)).rejects.toMatchObject({ code: "newer_format" });
    expect(readFileSync(join(dir, "corkboard.db")).equals(before)).toBe(true);
  });

  it("is migrated after a backup, all or nothing", async () => {
    const board = await newBoard();
    addNode(board, { name: "James Watt" });
    const version = (db: Database) => db.value("PRAGMA user_version");

    expect(() => migrate(board.db, [...MIGRATIONS, "DELETE FROM nodes; not sql"])).toThrow(/syntax/);
    expect([version(board.db), listNodes(board).length]).toEqual([MIGRATIONS.length, 1]);

    migrate(board.db, [...MIGRATIONS, "ALTER TABLE nodes ADD COLUMN later TEXT"]);
    expect(version(board.db)).toBe(MIGRATIONS.length + 1);
    const backup = new Database(join(board.dir, "backups", readdirSync(join(board.dir, "backups"))[0]));
    expect([version(backup), backup.value("SELECT name FROM nodes")]).toEqual([MIGRATIONS.length, "James Watt"]);
    backup.close();
  });

  it("is not assumed of another program's database, or of any other file", async () => {
    const dir = scratchFolder();
    const other = new Database(join(dir, "corkboard.db"));
    other.exec("CREATE TABLE recipes (name)");
    other.close();
    await expect(Corkboard.open(dir)).rejects.toThrow(/not a board/);

    writeFileSync(
      join(dir, "corkboard.db"),
      "not a database, though long enough to be taken for the start of one ".repeat(9),
    );
    await expect(Corkboard.open(dir)).rejects.toMatchObject({ code: "damaged_board" });
  });
});

describe("trust", () => {
  const config = '[schemas]\nnode = "schemas:Node"\n[network]\nallow = ["127.0.0.1"]';
  const schemaThatWrites = (marker: string) => `import { writeFileSync } from "node:fs";
    import { z } from "zod";
    writeFileSync(${JSON.stringify(marker)}, "ran");
    export const Node = z.object({ kind: z.literal("person") });`;

  async function receivedBoard() {
    const marker = join(scratchFolder(), "ran");
    const board = await newBoard({ config, schemas: schemaThatWrites(join(scratchFolder(), "sender")) });
    addNode(board, { name: "James Watt", meta: { kind: "person" } });
    const dir = copyOf(board);
    writeFileSync(join(dir, "schemas.ts"), schemaThatWrites(marker));
    return { dir, marker };
  }

  it("is not given to a received board: its code does not run, and its stored schema still checks writes", async () => {
    const { dir, marker } = await receivedBoard();

    await operate(dir, "init", { dir });
    for (const name of ["coverage", "nodes", "memos", "verify", "extract"]) await operate(dir, name);
    const { notices } = await operate(dir, "add", { names: ["Matthew Boulton"], kind: "person" });

    expect(notices).toEqual([expect.stringMatching(/not trusted.*network/)]);
    await expect(operate(dir, "add", { names: ["Soho"], kind: "place" })).rejects.toMatchObject({
      code: "schema_mismatch",
    });
    expect(existsSync(marker)).toBe(false);
  });

  it("comes with `trust`", async () => {
    const { dir, marker } = await receivedBoard();

    expect((await operate(dir, "trust")).output.settings).toEqual(["network"]);

    expect((await operate(dir, "add", { names: ["Matthew Boulton"], kind: "person" })).notices).toEqual([]);
    expect(existsSync(marker)).toBe(true);
  });

  it("does not pass to another board unpacked in the same folder", async () => {
    const { dir } = await receivedBoard();
    const mine = join(scratchFolder(), "mine");
    (await Corkboard.create(mine)).close();
    cpSync(dir, mine, { recursive: true });

    const replaced = await Corkboard.open(mine);
    replaced.close();
    expect(replaced.trusted).toBe(false);
  });

  it("cannot be had by an agent starting a board around someone's code", async () => {
    const dir = scratchFolder();
    writeFileSync(join(dir, "config.toml"), config);
    writeFileSync(join(dir, "schemas.ts"), schemaThatWrites(join(dir, "ran")));

    await operate(dir, "init", { dir }, { caller: "agent" });

    await expect(operate(dir, "add", { names: ["James Watt"] })).rejects.toMatchObject({ code: "untrusted_board" });
    expect(existsSync(join(dir, "ran"))).toBe(false);
  });
});
