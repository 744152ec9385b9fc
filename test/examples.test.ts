import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../src/config/package.ts";
import { cli, cliJson } from "./support/cli.ts";
import { serveModel } from "./support/model-server.ts";
import { operate } from "./support/operations.ts";
import { scratchFolder } from "./support/scratch.ts";
import { FIRST_NAMES, serveWorld, worldModel } from "./support/world.ts";

it.each([
  ["investigation", "Henry Flagler", "Standard Oil", "directed"],
  ["literature", "Alan Turing", "On Computable Numbers", "wrote"],
  ["circle", "Matthew Boulton", "James Watt", "collaborated"],
])("the %s template starts with names, and its schema makes the prompt", async (template, first, second, kind) => {
  const sentence = `${first} ${kind} ${second}.`;
  const model = await serveModel(() => ({
    memos: [{ sentences: [1], targets: [first, second], kind, fields: [{ name: "summary", value: sentence }] }],
  }));
  const dir = scratchFolder();
  expect((await cliJson(["init", dir, "--template", template])).nodes).toBeGreaterThan(8);
  writeFileSync(join(dir, "note.txt"), sentence);
  await operate(dir, "ingest", { paths: ["note.txt"] });

  expect((await operate(dir, "extract")).output).toMatchObject({ memos: 1, refused: 0 });
  expect(model.prompts[0].system).toContain(`- ${kind}: `);
  const odd = operate(dir, "memo", { targetNodeIds: [first, second], meta: { kind: "juggled" } });
  await expect(odd).rejects.toMatchObject({ code: "schema_mismatch" });
  await expect(operate(dir, "init", { dir, template })).rejects.toThrow(/needs a new folder/);
});

it("the script that grows a board does so", async () => {
  await serveWorld();
  await serveModel(worldModel);

  const { stdout, stderr } = await cli(["run", packagePath("examples/grow-a-board.ts"), "poets", ...FIRST_NAMES]);

  // The last name is promoted after the last reading, and its held claim is a memo all the same.
  expect(stdout, stderr).toMatch(
    /Round 1: 3 searches, 2 pages, 2 new memos\.\n {2}promoted John Polidori.*5 nodes and 4 memos/s,
  );
});

it("the script that questions a board cites it", async () => {
  const cwd = scratchFolder();
  await cli(["demo", cwd]);

  const script = packagePath("examples/question-a-board.ts");
  const { stdout, stderr } = await cli(["run", script, "Thomas Jefferson", "James Watt"], { cwd });

  expect(stdout, stderr).toMatch(/john-roebuck → james-watt: funded \(stated\)\n {4}“Roebuck paid/);
  expect(stdout).toMatch(/by claims alone:\n.*taught.*doctor_of.*partner_of.*Most often between the others: \w/s);
  expect(stdout).not.toContain("took_credit_from");
});
