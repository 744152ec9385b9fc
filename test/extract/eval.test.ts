import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { start } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";

it("the evaluation scores memos by their direction and kind, and counts the dollars", async () => {
  await serveModel((prompt) => ({ memos: readPlainly(prompt).memos.map((memo) => ({ ...memo, fields: [] })) }));
  const relation = (head, tail, label) => ({ head, tail, label, property: "P0", evidence: [] });
  const document = {
    id: "watt",
    title: "Engines",
    sentences: ["John Roebuck paid James Watt.", "James Watt met Joseph Black."],
    entities: ["John Roebuck", "James Watt", "Joseph Black"].map((name) => ({
      name,
      type: "PER",
      aliases: [],
      sentences: [],
    })),
    relations: [relation(0, 1, "paid"), relation(2, 1, "met"), relation(2, 1, "paid"), relation(0, 2, "met")],
  };
  const folder = scratchFolder();
  mkdirSync(join(folder, "relations"));
  writeFileSync(join(folder, "relations/documents.json.gz"), gzipSync(JSON.stringify([document])));

  const { stdout } = await start(process.execPath, [packagePath("bench/eval-extract.ts"), folder]).finished;

  expect(JSON.parse(stdout)).toMatchObject({ precision: 0.5, recall: 0.25, documents: 1 });
  expect(JSON.parse(stdout).usd).toBeGreaterThan(0);
});
