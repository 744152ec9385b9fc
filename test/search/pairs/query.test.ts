import * as fc from "fast-check";
import { expect, test } from "vitest";
import { queryFor } from "../../../src/search/pairs/query.ts";

const node = (name, aliases = [], meta = {}) => ({ nodeId: name, name, aliases, meta, private: false });

test("a query holds the aliases that widen it, but no bare surname", () => {
  const byron = node("Lord Byron", ["Byron", "George Gordon Byron", "the late Lord Byron"], { occupation: "poet" });
  const polidori = node("John Polidori", [], { description: "An English physician, and author of The Vampyre" });
  expect(queryFor([byron, polidori])).toBe('("Lord Byron" OR "George Gordon Byron") "John Polidori" poet physician');
  expect(queryFor([node("World Health Organization", ["WHO"])])).toBe('("World Health Organization" OR "WHO")');
  expect(queryFor([node("夏目漱石", ["夏目金之助"], { description: "小説家" })])).toBe(
    '("夏目漱石" OR "夏目金之助") 小説家',
  );
});

test("only fields that describe a node reach a provider", () => {
  expect(queryFor([node("Ann Test", [], { kind: "person", notes: "suspected of fraud" })])).toBe('"Ann Test"');
  expect(queryFor([node("Ann Test", [], { Affiliation: ["Yale University"] })])).toBe('"Ann Test" Yale');
});

test("any names give a short query with closed quotes", async () => {
  const name = fc.string({ minLength: 1, maxLength: 500, size: "max" });
  const anyNode = fc.tuple(name, fc.array(name), name).map(([a, aliases, role]) => node(a, aliases, { role }));
  await fc.assert(
    fc.property(anyNode, anyNode, (a, b) => {
      const query = queryFor([a, b]);
      return query.length <= 400 && query.split('"').length % 2 === 1;
    }),
  );
});
