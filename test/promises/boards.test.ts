import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { migrate } from "../../src/board/format/migrate.ts";
import { MIGRATIONS } from "../../src/board/format/migrations.ts";
import { Database } from "../../src/board/sqlite.ts";
import { Corkboard, listMemos } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { contentsOf } from "./contents.ts";

describe.each(MIGRATIONS.map((_sql, index) => index + 1))("the committed board of format %i", (format) => {
  const fixture = `test/fixtures/boards/format-${format}`;
  let contents: Awaited<ReturnType<typeof contentsOf>>;
  beforeAll(() => {
    contents = JSON.parse(readFileSync(join(fixture, "contents.json"), "utf8"));
  });

  function unpacked() {
    const dir = scratchFolder();
    cpSync(join(fixture, "board"), dir, { recursive: true });
    return dir;
  }

  async function opened() {
    const board = await Corkboard.open(unpacked());
    onTestFinished(() => board.close());
    return board;
  }

  it("opens whole", async () => {
    const board = await opened();
    expect(contents.memos.length).toBeGreaterThan(20);
    expect(await contentsOf(board)).toMatchObject(contents);
    expect((await operate(board.dir, "verify")).output.problems).toEqual([]);
  });

  it("can be worked on", async () => {
    const board = await opened();
    await operate(board.dir, "trust");

    expect((await operate(board.dir, "extract")).output).toMatchObject({ passages: 0, memos: 0 });
    await operate(board.dir, "unmerge", { nodeId: "doctor-priestley" });

    expect(listMemos(board, { kind: "knew" })).toMatchObject([{ targetNodeIds: ["doctor-priestley", "james-keir"] }]);
    expect((await operate(board.dir, "verify")).output.problems).toEqual([]);
  });

  it("has an export that still imports", async () => {
    const board = await newBoard();
    await operate(board.dir, "import", { path: join(process.cwd(), fixture, "board.jsonl") });
    const { nodes, memos, fodder, candidates } = contents;
    expect(await contentsOf(board)).toMatchObject({ nodes, memos, fodder, candidates });
  });

  it("has the layout that its migrations still make", () => {
    const layoutOf = (db: Database) => {
      const layout = db.column("SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL ORDER BY name");
      db.close();
      return layout;
    };
    const fresh = new Database(join(scratchFolder(), "fresh.db"));
    migrate(fresh, MIGRATIONS.slice(0, format));
    expect(layoutOf(fresh)).toEqual(layoutOf(new Database(join(unpacked(), "corkboard.db"))));
  });
});
