import * as fc from "fast-check";
import { expect, test } from "vitest";
import { locateQuote } from "../../src/text/quotes.ts";

const text = "😀 Then she agreed. “It’s _Queen\r\nMab_”--so he wrote… at the cafe\u0301, now here. 他见到\n了拜伦。";

function located(quote, source = text) {
  const span = locateQuote(source, quote);
  return span && source.slice(span.start, span.end);
}

test.each([
  [" she agreed. ", "she agreed."],
  ['"It\'s Queen Mab" — so he wrote...', "“It’s _Queen\r\nMab_”--so he wrote…"],
  ["at  the café", "at the cafe\u0301"],
  ["见到了拜伦", "见到\n了拜伦"],
])("finds %j", (quote, expected) => {
  expect(located(quote)).toBe(expected);
});

test.each(["he agreed", "she agree", "she never agreed", "nowhere", "Then agreed", "", " _ "])(
  "refuses %j",
  (quote) => {
    expect(located(quote)).toBeUndefined();
  },
);

test("an exact match wins over an earlier loose one", () => {
  expect(locateQuote("a  boat, a boat", "a boat")).toEqual({ start: 9, end: 15 });
});

test("any run of words is found however it is wrapped", async () => {
  const word = fc.tuple(
    fc.constantFrom("boat", "Élan", "it’s", "1816", "sea,", "😀"),
    fc.constantFrom(" ", "\r\n", "  "),
  );
  await fc.assert(
    fc.property(fc.array(word, { minLength: 3 }), (words) => {
      const quote = words
        .slice(1)
        .map(([one]) => one)
        .join(" ");
      expect(located(quote, words.flat().join(""))?.replace(/\s+/g, " ")).toBe(quote);
    }),
    { seed: 1 },
  );
});
