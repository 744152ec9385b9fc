import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { listMemos } from "../../src/index.ts";
import { holdsIn, parseWindow, periodOf } from "../../src/text/period.ts";
import { BOULTON, lunarBoard, SMALL, WATT } from "../board/review/support.ts";

it.each([
  ["1816", true, [{ date: "1816-05-27" }], true],
  ["1816-04", true, [{ date: "1816-05-27" }], false],
  ["1816-04", true, [{ date: "spring 1816" }], true],
  ["1820..1822", true, [{ date: "1816" }], false],
  ["1820..", true, [{ date: "1830" }], true],
  ["1820", false, [{ date: "1816" }], true],
  ["1820", false, [{ from: "1816", until: "1819" }], false],
  ["1819-06", false, [{ from: "1816", until: "1819" }], true],
  ["1820", false, [{ date: "1816" }, { until: "1819" }], false],
  ["1825", false, [{ until: "1819" }, { from: "1824" }], true],
  ["1810..1817", false, [{ from: "1816", until: "1819" }], true],
  ["1820", false, [{ summary: "In 1816." }], undefined],
])("at %s (an event: %s), %j holds: %s", (asOf, isEvent, metas, holds) => {
  expect(holdsIn(parseWindow(asOf), isEvent, metas.map(periodOf))).toBe(holds);
});

it.each(["01/02/1816", "1816-13", "1820..1816", "..", "yesterday"])("%s is refused", async (asOf) => {
  const { board } = await lunarBoard();
  expect(() => listMemos(board, { asOf })).toThrow(/is not a date or a period/);
});

it("questions and exports show the board at a date, and count what has none", async () => {
  const { board, says, run } = await lunarBoard();
  await says("Watt met Small.", [WATT, SMALL], { kind: "met", date: "1767" });
  await says("Watt paid Boulton.", [WATT, BOULTON], { kind: "paid", date: "1775" });
  await says("Small knew Boulton.", [SMALL, BOULTON], { kind: "knew" });
  const asOf = "1770";

  const hops = async (input) => (await run("path", { from: WATT, to: BOULTON, ...input })).output.shortest?.hops.length;
  expect([await hops({}), await hops({ asOf }), await hops({ asOf, undated: "drop" })]).toEqual([1, 2, undefined]);
  const out = join(board.dir, "then.md");
  for (const [name, input] of [
    ["memos"],
    ["neighbours", { nodeId: WATT }],
    ["central"],
    ["brokers"],
    ["communities"],
    ["export", { format: "markdown", out }],
  ]) {
    const { output, text } = await run(name, { ...input, asOf });
    expect(output.time, name).toEqual({ outside: 1, undated: 1 });
    expect(text, name).toContain("Undated, and kept: 1.");
    expect(JSON.stringify(output), name).not.toContain(listMemos(board, { kind: "paid" })[0].memoId);
  }
  expect(readFileSync(out, "utf8")).toMatch(/As of 1770(?!.*paid)/s);
});
