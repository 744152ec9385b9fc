import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { reference } from "../../scripts/docs/reference.ts";
import { promisedSurface, surface } from "../../scripts/docs/surface.ts";

const [promised, offered] = [promisedSurface(), surface()];
const without = (names: string[], others: string[]) => [...new Set(names).difference(new Set(others))];

it("no export, tool, flag, route, result field or setting has disappeared", () => {
  expect(promised).toEqual(
    expect.arrayContaining(["export searchPairs", "route /api/extract", "setting budget.max_usd"]),
  );
  expect(without(promised, offered)).toEqual([]);
});

it("every new public name is on record (npm run docs)", () => {
  expect(without(offered, promised)).toEqual([]);
});

it("the reference is that of the operation table (npm run docs)", () => {
  expect(readFileSync("docs/reference.md", "utf8")).toBe(reference());
});
