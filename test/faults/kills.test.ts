import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { packagePath } from "../../src/config/package.ts";
import { Corkboard } from "../../src/index.ts";
import { longTexts } from "../extract/circle.ts";
import { start } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { snapshotOf } from "../support/snapshot.ts";
import { FIRST_NAMES, serveWorld, worldModel } from "../support/world.ts";

// `npm run test:kills` tries them all.
const POINTS = import.meta.env.MODE === "all-kills" ? 100 : 7;
const NAMES = [...FIRST_NAMES, "James Watt", "Matthew Boulton", "John Polidori", "Doctor Polidori"];

/** `inFlight` is how many paid requests the step has out at once. */
const STEPS = [
  { name: "init", args: ["init", "."], inFlight: 0 },
  { name: "ingest", args: ["ingest", "../papers"], inFlight: 0 },
  { name: "search", args: ["search"], inFlight: 4 },
  { name: "scrape", args: ["scrape"], inFlight: 0 },
  { name: "extract", args: ["extract"], inFlight: 2 },
  { name: "merge", args: ["merge", "doctor-polidori", "john-polidori"], inFlight: 0 },
  { name: "migration", inFlight: 0 },
];

it(`survives SIGKILL at ${POINTS} seeded points, and ends with the same board`, {
  timeout: POINTS * 30_000,
}, async () => {
  const { serper } = await serveWorld();
  const model = await serveModel(worldModel);
  writeFileSync(homePath("config.toml"), "[llm]\nconcurrency = 2\nmax_tokens = 2000\n", { flag: "a" });
  const paid = () => serper.requests.length + model.requests.length;
  const root = scratchFolder();
  const dir = join(root, "board");
  for (const folder of ["board", "papers"]) mkdirSync(join(root, folder));
  for (const [at, text] of longTexts(8).entries()) writeFileSync(join(root, "papers", `${at}.txt`), text);

  const spawn = ({ args }: (typeof STEPS)[number], DIE_AT = "") => {
    const program = args ? [packagePath("dist/cli.js"), ...args] : [packagePath("test/faults/migrate-further.ts")];
    return start(process.execPath, ["--import", packagePath("test/faults/die-at.mjs"), ...program], {
      cwd: dir,
      env: { DIE_AT },
    }).finished;
  };
  const finish = async (step: (typeof STEPS)[number]) => {
    const { code, stderr } = await spawn(step);
    expect(code, stderr).toBe(0);
    if (step.name === "init") await operate(dir, "add", { names: NAMES });
    return Number(stderr.match(/effects: (\d+)/)[1]);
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
    const before = scratchFolder();
    cpSync(dir, join(before, "board"), { recursive: true });
    cpSync(homePath(), join(before, "home"), { recursive: true });
    const paidBefore = paid();
    const effects = await finish(step);
    undisturbed.push({ step, before, effects, requests: paid() - paidBefore, after: await look() });
  }
  for (const { step, requests } of undisturbed.filter(({ step }) => step.inFlight > 0))
    expect(requests).toBeGreaterThan(step.inFlight);

  const fractions = await fc.sample(fc.noBias(fc.integer({ min: 0, max: 899 })), { numRuns: POINTS });
  for (const [point, thousandths] of fractions.entries()) {
    const { step, before, effects, requests, after } = undisturbed[point % STEPS.length];
    const at = 1 + Math.floor((effects * thousandths) / 900);
    const where = `${step.name}, at ${at} of ${effects}`;
    for (const [saved, folder] of [
      ["board", dir],
      ["home", homePath()],
    ]) {
      rmSync(folder, { recursive: true });
      cpSync(join(before, saved), folder, { recursive: true });
    }
    const paidBefore = paid();

    expect((await spawn(step, String(at))).code, where).toBe(null);
    if (existsSync(join(dir, "corkboard.db")))
      expect((await operate(dir, "verify")).output.problems, where).toEqual([]);
    await finish(step);

    expect(await look(), where).toEqual(after);
    expect(paid() - paidBefore, where).toBeLessThanOrEqual(requests + step.inFlight);
  }
});
