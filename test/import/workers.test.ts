import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { setSourcePrivate } from "../../src/board/fodder.ts";
import { ingest } from "../../src/index.ts";
import { docx } from "../read/files.ts";
import { withAttachments } from "../read/mail-files.ts";
import { paragraph, run } from "../read/office-files.ts";
import { at, build, scanOf } from "../read/pdf/build.ts";
import { hasRedis } from "../scrape/queue/redis.ts";
import { queueAt, redisForTest, stored, until, worker } from "../scrape/queue/support.ts";
import { newBoard } from "../support/board.ts";
import { scratchFolder } from "../support/scratch.ts";
import { snapshotOf } from "../support/snapshot.ts";

const letter = (text: string) => docx(paragraph(run(text)));
const SENTENCES = ["one", "two", "three", "four", "five", "six"].map((sum) => `Edith Marlow paid ${sum} pounds.`);

async function scan(sentences: string[]) {
  const pictures = await Promise.all(sentences.map((text) => scanOf(at(72, 400, text, { font: "T", size: 13 }))));
  return build(pictures.map((picture) => ({ draw: "", picture })));
}

function folderOf(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

function clientOf(url: string) {
  const client = new Redis(url);
  onTestFinished(() => client.disconnect());
  return client;
}

describe.skipIf(!hasRedis)("ingest through workers (needs redis-server)", { timeout: 180_000 }, () => {
  test("gives the board that one machine would, and leaves nothing in Redis or on the worker", async () => {
    const redis = await redisForTest();
    const home = scratchFolder();
    const reader = await worker(redis.url, { CORKBOARD_HOME: home });
    const folder = folderOf({
      "scan.pdf": await scan(SENTENCES.slice(0, 1)),
      "note.txt": "A short note is quicker to read than to send.",
      "cut.pdf": "%PDF-1.4\n1 0 obj",
      "mail.eml": withAttachments("See the lease.", [["lease.docx", letter("The lease runs for nine years.")]]),
    });
    const [alone, shared] = [await newBoard(), await newBoard({ config: queueAt(redis.url) })];

    const result = await ingest(shared, [folder]);

    expect(result).toEqual(await ingest(alone, [folder]));
    expect([result.sources.length, result.failed.length]).toEqual([4, 1]);
    expect(await snapshotOf(shared)).toEqual(await snapshotOf(alone));
    await until(() => reader.pagesDone() === 2);
    expect(reader.output.stderr).toMatch(/^failed: .*cut\.pdf/m);
    expect(await clientOf(redis.url).keys("*:inputs:*")).toEqual([]);
    expect(readdirSync(home)).toEqual([]);
  });

  test("a killed worker loses no page, and those that it finished are not read again", async () => {
    const redis = await redisForTest();
    const first = await worker(redis.url);
    const board = await newBoard({ config: queueAt(redis.url) });
    const folder = folderOf({ "scan.pdf": await scan(SENTENCES) });
    const monitor = await clientOf(redis.url).monitor();
    onTestFinished(() => monitor.disconnect());
    const scanned: string[] = [];
    monitor.on("monitor", (_time, [, , value = ""]) =>
      scanned.push(...(value.match(/^\{"scanned":\{"key":"\w+/) ?? [])),
    );

    const reading = ingest(board, [folder], {
      ocrLanguages: ["eng"],
      onProgress: ({ step, done }) => step === "ocr" && done === 2 && first.child.kill("SIGKILL"),
    });
    await first.finished;
    const second = await worker(redis.url);

    expect((await reading).failed).toEqual([]);
    expect(board.db.column("SELECT text FROM fodder")).toEqual([SENTENCES.join("\n\n")]);
    await until(() => second.pagesDone() === 1);
    expect([first.pagesDone(), scanned.length]).toEqual([0, SENTENCES.length]);
  });

  test("private documents, their copies and new versions, and those with a password never enter Redis", async () => {
    const redis = await redisForTest();
    const reader = await worker(redis.url);
    const board = await newBoard({ config: queueAt(redis.url) });
    const secret = letter("The source is the clerk.");
    const open = folderOf({ "open.docx": letter("This one was public at first.") });
    const [{ url }] = (await ingest(board, [open])).sources;
    setSourcePrivate(board, url, true);
    const client = clientOf(redis.url);
    await client.config("RESETSTAT");

    writeFileSync(join(open, "open.docx"), letter("Its new version is private too."));
    await ingest(board, [open]);
    const mail = withAttachments("See this.", [["more.docx", letter("An attachment is as private as its message.")]]);
    await ingest(board, [folderOf({ "secret.docx": secret, "mail.eml": mail })], { private: true });
    await ingest(board, [folderOf({ "copy.docx": secret })]);
    await ingest(board, [folderOf({ "locked.docx": letter("It came with a password.") })], { password: "sesame" });

    expect(stored(board)).toBe(7);
    expect(await client.info("commandstats")).not.toMatch(/cmdstat_(?:hset|rpush):/);
    expect(reader.pagesDone()).toBe(1);

    const allowing = await newBoard({ config: `${queueAt(redis.url)}send_private = true\n` });
    await ingest(allowing, [folderOf({ "secret.docx": secret })], { private: true });
    await until(() => reader.pagesDone() === 2);
    expect(allowing.db.column("SELECT private FROM fodder")).toEqual([1]);
  });

  test("with no worker it says so, keeps what it read, and blames no file", async () => {
    const redis = await redisForTest();
    const board = await newBoard({ config: queueAt(redis.url, 1) });
    const folder = folderOf({ "a.docx": letter("It waits for a worker."), "b.txt": "This one is read at home." });

    await expect(ingest(board, [folder])).rejects.toThrow(/No worker .* and ingest again/);

    expect([stored(board), board.db.value("SELECT count(*) FROM file_problems")]).toEqual([1, 0]);
  });
});
