import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { packagePath } from "../../src/config/package.ts";
import { CHECK_INSTRUCTIONS } from "../../src/extract/second-reading/prompt.ts";
import { Corkboard } from "../../src/index.ts";
import { longTexts } from "../extract/circle.ts";
import { mailbox, message, withAttachments } from "../read/mail-files.ts";
import { build, scanOf, at as textAt } from "../read/pdf/build.ts";
import { start } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { snapshotOf } from "../support/snapshot.ts";
import { FIRST_NAMES, serveWorld, worldModel } from "../support/world.ts";

const NAMES = [...FIRST_NAMES, "James Watt", "Matthew Boulton", "John Polidori", "Doctor Polidori"];

/** `inFlight` is how many paid requests the step has out at once. */
const STEPS = [
  { name: "init", args: ["init", "."], inFlight: 0 },
  { name: "ingest", args: ["ingest", "../papers"], inFlight: 0 },
  { name: "search", args: ["search"], inFlight: 4 },
  { name: "scrape", args: ["scrape"], inFlight: 0 },
  { name: "extract", args: ["extract"], inFlight: 2 },
  { name: "merge", args: ["merge", "doctor-polidori", "john-polidori"], inFlight: 0 },
  { name: "mail", args: ["ingest", "../inbox.mbox"], inFlight: 0 },
  { name: "promotion of held claims", args: ["promote", "Ines Carvalho", "Pavel Dunmore"], inFlight: 0 },
  { name: "OCR", args: ["ingest", "../scan.pdf", "--ocr-languages", "eng"], inFlight: 0 },
  { name: "check", args: ["check"], inFlight: 2 },
  // Any command migrates the board that it opens.
  { name: "migration", args: ["coverage"], inFlight: 0 },
];
// `npm test` tries one point of each step, and `npm run test:kills` all.
const POINTS = import.meta.env.MODE === "all-kills" ? 100 : STEPS.length;
const SCANNED = ["Edith Marlow paid.", "Ada Quist saw it."];

/** As a second reader, it doubts every third memo. */
function reader(prompt) {
  if (prompt.system !== CHECK_INSTRUCTIONS.system) return worldModel(prompt);
  const problems = prompt.user.split("\n\n").map((entry) => (entry.length % 3 === 0 ? "stance" : "none"));
  return { verdicts: problems.map((problem, at) => ({ memo: at + 1, problem, reason: "" })), sameEvent: [] };
}

async function writeDocuments(root: string) {
  for (const [at, text] of longTexts(8).entries()) writeFileSync(join(root, "papers", `${at}.txt`), text);
  // More statements on one link than a request of `check` takes.
  const payments = Array.from({ length: 90 }, (_, week) => `In week ${week}, Matthew Boulton paid James Watt again.`);
  writeFileSync(join(root, "papers", "payments.txt"), payments.join("\n\n"));
  const letters = Array.from({ length: 20 }, (_, at) =>
    message(`The rent for week ${at} is late.`, {
      Date: `${at + 1} Mar 2019 09:00:00 +0000`,
      Cc: at % 2 ? "James Watt <watt@example.org>" : "Olga Brandt <olga@example.org>",
    }),
  );
  const lease = withAttachments("Here is the lease.", [["lease.txt", "The lease runs for nine years."]]);
  writeFileSync(join(root, "inbox.mbox"), mailbox(...letters, lease));
  const pictures = await Promise.all(SCANNED.map((text) => scanOf(textAt(72, 400, text, { font: "T", size: 13 }))));
  writeFileSync(join(root, "scan.pdf"), build(pictures.map((picture) => ({ draw: "", picture }))));
}

function replace(folder: string, by: string) {
  rmSync(folder, { recursive: true });
  cpSync(by, folder, { recursive: true });
}

const effectsIn = (stderr: string) => Number(stderr.match(/effects: (\d+)/)[1]);

it(`survives SIGKILL at ${POINTS} seeded points, and ends with the same board`, {
  timeout: POINTS * 60_000,
}, async () => {
  const { serper } = await serveWorld();
  const model = await serveModel(reader);
  writeFileSync(homePath("config.toml"), "[llm]\nconcurrency = 2\nmax_tokens = 2000\n", { flag: "a" });
  const paid = () => serper.requests.length + model.requests.length;
  const root = scratchFolder();
  const dir = join(root, "board");
  for (const folder of ["board", "papers"]) mkdirSync(join(root, folder));
  await writeDocuments(root);

  const spawn = ({ args }: (typeof STEPS)[number], DIE_AT = "") => {
    const program = [packagePath("dist/cli.js"), ...args];
    return start(process.execPath, ["--import", packagePath("test/faults/die-at.mjs"), ...program], {
      cwd: dir,
      env: { DIE_AT },
    }).finished;
  };
  const finish = async (step: (typeof STEPS)[number]) => {
    const { code, stderr } = await spawn(step);
    expect(code, stderr).toBe(0);
    if (step.name === "init") await operate(dir, "add", { names: NAMES });
    return effectsIn(stderr);
  };
  const look = async () => {
    expect((await operate(dir, "verify")).output.problems).toEqual([]);
    const { queues } = (await operate(dir, "coverage")).output;
    const board = await Corkboard.open(dir);
    const picture = { queues, trusted: board.trusted, board: await snapshotOf(board) };
    board.close();
    return picture;
  };

  const undisturbed = [];
  for (const step of STEPS) {
    if (step.name === "migration") replace(dir, packagePath("test/fixtures/boards/format-1/board"));
    const before = scratchFolder();
    cpSync(dir, join(before, "board"), { recursive: true });
    cpSync(homePath(), join(before, "home"), { recursive: true });
    const paidBefore = paid();
    const effects = await finish(step);
    undisturbed.push({ step, before, effects, requests: paid() - paidBefore, after: await look() });
  }
  for (const { step, requests } of undisturbed.filter(({ step }) => step.inFlight > 0))
    expect(requests, step.name).toBeGreaterThan(step.inFlight);
  const rowsAfter = (name: string) => undisturbed.find(({ step }) => step.name === name).after.board;
  const letters = (name: string) => rowsAfter(name).memos.filter(({ kind }) => kind === "wrote_to").length;
  expect([letters("mail"), letters("promotion of held claims")]).toEqual([0, 30]);
  expect(rowsAfter("OCR").fodder.map(({ text }) => text)).toContain(SCANNED.join("\n\n"));

  const fractions = await fc.sample(fc.noBias(fc.integer({ min: 0, max: 899 })), { numRuns: POINTS });
  for (const [point, thousandths] of fractions.entries()) {
    const { step, before, effects, requests, after } = undisturbed[point % STEPS.length];
    let paidBefore = 0;
    // Transactions are cut by the clock, so a run may have fewer effects than the first, and end before its point.
    const killWithin = async (total: number): Promise<string> => {
      const at = 1 + Math.floor((total * thousandths) / 900);
      replace(dir, join(before, "board"));
      replace(homePath(), join(before, "home"));
      paidBefore = paid();
      const { code, stderr } = await spawn(step, String(at));
      if (code === null) return `${step.name}, at ${at} of ${total}`;
      expect([code, effectsIn(stderr) < at], stderr).toEqual([0, true]);
      return killWithin(effectsIn(stderr));
    };

    const where = await killWithin(effects);
    if (existsSync(join(dir, "corkboard.db")))
      expect((await operate(dir, "verify")).output.problems, where).toEqual([]);
    await finish(step);

    expect(await look(), where).toEqual(after);
    expect(paid() - paidBefore, where).toBeLessThanOrEqual(requests + step.inFlight);
  }
});
