// The CPU time of ingest beside a bare full-text index of the same files, and the memory that a large mailbox takes.
// Usage: npm run bench:ingest [-- --texts 10000 --messages 10000]
import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Database } from "../src/board/sqlite.ts";
import { ingest } from "../src/index.ts";
import { sha256 } from "../src/text/hash.ts";
import { seededRandom } from "./random.ts";
import { isolate, withScratchBoard } from "./scratch-board.ts";

const THREAD_MESSAGES = 200;

const count = { type: "string", default: "10000" } as const;
const { values } = parseArgs({ allowPositionals: true, options: { texts: count, messages: count } });
const random = seededRandom(1);

/** One of `size` made-up words. A few are very common, as words and correspondents are. */
function word(size: number): string {
  const rank = Math.floor(size ** random()) + 20;
  return [...rank.toString(20)].map((digit) => syllable(Number.parseInt(digit, 20))).join("");
}

const syllable = (number: number): string => "bcdfghklmnprstvwzjxy".charAt(number) + "aeiou".charAt(number % 5);
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const sentence = (): string => `${capital(Array.from({ length: 14 }, () => word(30_000)).join(" "))}.`;
const paragraph = (): string => Array.from({ length: 6 }, sentence).join(" ");

function person(): string {
  const family = word(5000);
  const given = [...family].reverse().join("");
  return `${capital(given)} ${capital(family)} <${given}.${family}@example.org>`;
}

function writeTexts(folder: string, texts: number): void {
  for (let at = 0; at < texts; at++) writeFileSync(join(folder, `${at}.txt`), `${paragraph()}\n`);
}

/** Long threads, in which each message quotes the one before. */
function writeMailbox(path: string, messages: number): void {
  let [from, text] = ["", ""];
  for (let at = 0; at < messages; at++) {
    const date = new Date(Date.UTC(2019, 0, 1) + at * 600_000).toUTCString();
    const quoted = at % THREAD_MESSAGES ? `On ${date}, ${from} wrote:\n> ${text}\n` : "";
    const to = quoted ? from : person();
    [from, text] = [person(), paragraph()];
    const subject = `Matter ${Math.floor(at / THREAD_MESSAGES)}`;
    const headers = `From: ${from}\nTo: ${to}\nCc: ${person()}\nDate: ${date}\nSubject: ${subject}`;
    appendFileSync(path, `From - ${date}\nMessage-ID: <${at}@example.org>\n${headers}\n\n${text}\n\n${quoted}\n`);
  }
}

async function cpuSeconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function bareIndex(folder: string, path: string, commitEach: boolean): void {
  const db = new Database(path);
  db.useWriteAheadLog();
  db.exec("CREATE VIRTUAL TABLE texts USING fts5 (hash UNINDEXED, text)");
  const insertAll = (): void => {
    for (const name of readdirSync(folder)) {
      const bytes = readFileSync(join(folder, name));
      db.run("INSERT INTO texts (hash, text) VALUES (?, ?)", sha256(bytes), bytes.toString());
    }
  };
  if (commitEach) insertAll();
  else db.write(insertAll);
  db.close();
}

function ingestSeconds(path: string, expected: number): Promise<number> {
  return withScratchBoard({}, (board) =>
    cpuSeconds(async () => {
      const { sources } = await ingest(board, [path]);
      if (sources.length !== expected) throw new Error(`${sources.length} of ${expected} were stored.`);
    }),
  );
}

isolate();
const scratch = mkdtempSync(join(tmpdir(), "corkboard-ingest-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const [texts, messages] = [Number(values.texts), Number(values.messages)];

if (texts > 0) {
  const folder = join(scratch, "texts");
  mkdirSync(folder);
  writeTexts(folder, texts);
  const ours = await ingestSeconds(folder, texts);
  console.log(`${texts} short texts: ingest ${ours.toFixed(2)} s of CPU`);
  for (const commitEach of [true, false]) {
    const bare = await cpuSeconds(() => bareIndex(folder, join(scratch, `${commitEach}.db`), commitEach));
    const name = commitEach ? "a commit each" : "one commit";
    console.log(
      `  bare FTS5 table, ${name}: ${bare.toFixed(2)} s; ingest takes ${(ours / bare).toFixed(1)} times that`,
    );
  }
}
for (const size of messages > 0 ? [Math.round(messages / 10), messages] : []) {
  const path = join(scratch, `${size}.mbox`);
  writeMailbox(path, size);
  const seconds = await ingestSeconds(path, size);
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(`${size} messages in one mbox: ${seconds.toFixed(1)} s of CPU; peak memory so far ${peak} MiB`);
}
