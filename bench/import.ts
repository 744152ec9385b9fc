// Imports edge lists of growing size, each in a process of its own, beside plain INSERTs of the same rows.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { Corkboard } from "../src/board/corkboard.ts";
import { Database } from "../src/board/sqlite.ts";
import { importFile } from "../src/import/tables/import-file.ts";
import { isolate } from "./scratch-board.ts";

isolate();

const LABELS = ["director of", "shareholder of", "paid", "worked for", "married to"];

/** A quarter as many names as rows. One row in ten starts at the same hub. */
function edgeList(rows: number): string {
  const names = rows / 4;
  const lines = Array.from({ length: rows }, (_, at) => {
    const [from, to] = [at % 10 === 0 ? 0 : at % names, 1 + ((at * 7919 + Math.floor(at / names)) % (names - 1))];
    return `Marta Oyelaran ${from},Marta Oyelaran ${to},${LABELS[at % 5]},${1990 + (at % 30)}-03-04,${at}`;
  });
  return `Source,Target,Label,Date,Weight\n${lines.join("\n")}\n`;
}

function cpuSeconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function measure(dir: string): Promise<object> {
  const path = join(dir, "edges.csv");
  const board = await Corkboard.create(join(dir, "board"));
  let memos = 0;
  const seconds = cpuSeconds(() => {
    memos = importFile(board, path).added;
  });
  const peakMiB = Math.round(process.resourceUsage().maxRSS / 1024);
  board.close();
  const db = new Database(join(dir, "plain.db"));
  db.exec(
    "CREATE TABLE edges (a, b, label, date, weight); CREATE INDEX by_a ON edges (a); CREATE INDEX by_b ON edges (b)",
  );
  const sql = "INSERT INTO edges (a, b, label, date, weight) VALUES (?, ?, ?, ?, ?)";
  const plain = cpuSeconds(() => db.write(() => parse(readFileSync(path)).map((row) => db.run(sql, ...row).changes)));
  db.close();
  return { memos, seconds, peakMiB, timesPlainInserts: Math.round(seconds / plain) };
}

const [first, dir] = process.argv.slice(2);
if (first === "--in" && dir) console.log(JSON.stringify(await measure(dir)));
else {
  for (const rows of first ? process.argv.slice(2).map(Number) : [12_500, 50_000, 200_000]) {
    const folder = mkdtempSync(join(tmpdir(), "corkboard-import-"));
    writeFileSync(join(folder, "edges.csv"), edgeList(rows));
    const script = [...process.execArgv, import.meta.filename, "--in", folder];
    const { seconds, ...rest } = JSON.parse(execFileSync(process.execPath, script, { encoding: "utf8" }));
    console.log({
      rows,
      cpuSeconds: Number(seconds.toFixed(1)),
      msPerRow: Number(((1000 * seconds) / rows).toFixed(2)),
      ...rest,
    });
    rmSync(folder, { recursive: true });
  }
}
