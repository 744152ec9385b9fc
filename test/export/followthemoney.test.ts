import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { addNode } from "../../src/index.ts";
import { harbourBoard, say } from "../support/harbour.ts";
import { operate } from "../support/operations.ts";

const python = process.env.FOLLOWTHEMONEY_PYTHON ?? "python3";
const isMissing = spawnSync(python, ["-c", "import followthemoney"]).status !== 0;
const READ = `import json, sys
from followthemoney import model
result = []
for line in sys.stdin:
    data = json.loads(line)
    proxy = model.get_proxy(data, cleaned=False)
    proxy.schema.validate(data)
    lost = [name for name, values in data["properties"].items() if len(proxy.get(name)) != len(values)]
    result.append({"schema": proxy.schema.name, "caption": proxy.caption, "lost": lost})
print(json.dumps(result))`;

async function exportedLines() {
  const { board } = await harbourBoard();
  for (const kind of ["place", "work", "event", "asset", "public_body", "ship"])
    addNode(board, { name: `A ${kind}`, meta: { kind } });
  const sums = ["£1.5 million", "1,200 USD", "1.500 EUR", "between 10 and 20 pounds"];
  for (const amount of sums)
    await say(board, ["ann", "bo"], "paid", `Ann Alder paid Bo Birch ${amount}.`, { meta: { amount } });
  await say(board, ["bo", "acme"], "shareholder_of", "Bo Birch held 12.5% of Acme Ropes.", {
    meta: { share: "12.5%", from: "1820" },
  });
  await operate(board.dir, "export", { format: "ftm", out: "out.ftm" });
  return readFileSync(join(board.dir, "out.ftm"), "utf8");
}

it("sums, shares and periods are filled where they are plain", async () => {
  const entities = (await exportedLines())
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const payments = entities
    .filter(({ schema }) => schema === "Payment")
    .map(({ properties }) => `${properties.amount} ${properties.currency}`);
  expect(payments.sort()).toEqual(["1200 USD", "1500000 GBP", "undefined undefined", "undefined undefined"]);
  expect(entities.find(({ properties }) => properties.percentage).properties).toMatchObject({
    percentage: ["12.5"],
    startDate: ["1820"],
  });
});

it("the followthemoney library accepts every entity whole, and captions each node", async ({ skip }) => {
  skip(isMissing, "followthemoney is not installed (PyPI). FOLLOWTHEMONEY_PYTHON names the Python that has it.");
  const read = JSON.parse(
    execFileSync(python, ["-X", "utf8", "-c", READ], { input: await exportedLines(), encoding: "utf8" }),
  );
  expect(read.flatMap(({ lost }) => lost)).toEqual([]);
  expect(read.map(({ caption }) => caption)).toEqual(
    expect.arrayContaining([
      "A place",
      "A work",
      "A event",
      "A asset",
      "A public_body",
      "A ship",
      "Ann Alder",
      "Acme Ropes",
    ]),
  );
});

it("Mermaid's size warning counts the comments", async () => {
  const { board } = await harbourBoard();
  for (let at = 0; at < 130; at++)
    await say(board, ["ann", "bo"], `k${at}`, `Ann Alder and Bo Birch, ${at}: ${"word ".repeat(80)}end.`);
  expect((await operate(board.dir, "export", { format: "mermaid", out: "out.mmd" })).text).toContain(
    "50,000 characters",
  );
});
