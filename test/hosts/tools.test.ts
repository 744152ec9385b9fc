import { expect, it } from "vitest";
import { addNode } from "../../src/index.ts";
import { fieldsOf } from "../../src/operations/describe.ts";
import { TOOL_TEXTS } from "../../src/operations/tool-texts.ts";
import { listTools, runTool } from "../../src/operations/tools.ts";
import { newBoard } from "../support/board.ts";

const tools = listTools();
const call = (cwd: string, name: string, input: Record<string, unknown>) =>
  runTool(
    tools.find((tool) => tool.name === `corkboard_${name}`),
    input,
    { caller: "agent", cwd },
  );

it("spells out what each common action cannot do without, and no argument that does not exist", () => {
  const rare = ["edit", "remove", "providers test", "providers balance"];
  for (const { name, operations, parameters } of tools) {
    const needed = operations
      .filter((operation) => !rare.includes(operation.name))
      .flatMap(fieldsOf)
      .flatMap((field) => (field.required ? [field.name] : []));
    const hinted = Object.keys(TOOL_TEXTS[name.replace("corkboard_", "")].common);
    expect(Object.keys(parameters.properties)).toEqual(expect.arrayContaining([...needed, ...hinted]));
  }
});

it("takes one thing for a list of it, and a list of one for the thing", async () => {
  const { dir } = await newBoard();

  const added = await call(dir, "edit", { action: "add", name: "James Watt", alias: "Jamie" });
  const found = await call(dir, "query", { action: "neighbours", nodeIds: ["Jamie"] });

  expect([added.text, found.text]).toEqual(["james-watt: James Watt (Jamie)", "0 neighbours."]);
  await expect(call(dir, "query", { action: "neighbours", nodeIds: ["a", "b"] })).rejects.toThrow(/no "nodeIds"/);
  await expect(call(dir, "edit", { action: "add", name: "A", names: ["B"] })).rejects.toThrow(/no "name"/);
});

it("pages a long queue, whatever limit is asked for, and skips nothing", async () => {
  const board = await newBoard();
  board.db.write(() => {
    for (let count = 0; count < 150; count++)
      addNode(board, { name: `Name ${count}`, meta: { note: "x".repeat(390) } });
  });
  const seen = [];
  let after: string | undefined;

  do {
    const { text, output } = await call(board.dir, "triage", { queue: "nodesMissingAliases", limit: 5000, after });
    expect(text.length).toBeLessThan(20_100);
    seen.push(...text.match(/^name-\d+/gm));
    after = output.next;
  } while (after);

  expect([seen.length, new Set(seen).size]).toEqual([150, 150]);
});
