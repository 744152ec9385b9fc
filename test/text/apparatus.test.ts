import * as fc from "fast-check";
import { expect, test } from "vitest";
import { apparatusOf } from "../../src/text/apparatus.ts";

const PROSE = "Ann Voss lent the money to Tom Hale, who never paid it back.";
const found = (...paragraphs) => {
  const text = paragraphs.join("\n\n");
  return apparatusOf(text).map(({ start, end }) => text.slice(start, end));
};

test.each([
  "CONTENTS\n\nPAGE\n\nI. Voss and Hale 1\n\nII. Hale alone 20\n\nINDEX 90",
  "Contents\nVoss and Hale ..... 1\nHale alone ..... 20",
  "CHAPTER I. VOSS\n\nCHAPTER II. HALE",
  "INDEX\n\nAbel, Mr., 11, 17.\n\nHale, Tom, his debts, 3; quarrels with his sister, 9 seq.\n\nVoss, Ann (see Hale)",
  [..."ABCDEFGHIJ"].map((letter) => `${letter}ale, Tom, 3, 19`).join("\n"),
  "Produced by Ann Voss and the Online Distributed Proofreading Team.",
  "(Reporting by Ann Voss; Editing by Tom Hale)",
  "Photo: Ann Voss/Courier",
  "Yours sincerely,\nAnn Voss",
  "A. V.",
])("%j is apparatus, and the prose around it is not", (apparatus) => {
  expect(found(PROSE, apparatus, PROSE)).toEqual([apparatus]);
});

test.each([
  "Produced by Ann Voss, the record made Tom Hale rich.",
  "Yours sincerely,\nAnn Voss\nDirector, Hale Ltd",
  "Index\n\nThe index fell after Ann Voss sold her shares.",
  "Contents\n\nLetter from Ann Voss to Tom Hale, 1816\n\nDeed of sale, Hale to Marsh, 1820",
  [..."ABCDEFGHIJ"].map((letter) => `${letter}ale, Tom, 43`).join("\n"),
  "CHAPTER I\n\nVoss met Hale.\n\nCHAPTER II\n\nHale left the town.",
  "MR. HALE.",
])("%j is kept", (kept) => {
  expect(found(PROSE, kept, PROSE)).toEqual([]);
});

test("spans are in order, and never hold a paragraph of prose", async () => {
  const parts = [
    "CONTENTS",
    "INDEX",
    "CHAPTER I",
    "CHAPTER II",
    "BY A. VOSS",
    "Abel, 1, 2",
    "Hale, 3",
    "Voss, 9",
    PROSE,
  ];
  const check = (paragraphs) => {
    const text = paragraphs.join("\n\n");
    const spans = apparatusOf(text);
    for (const [at, { start, end }] of spans.entries()) {
      expect(start).toBeGreaterThanOrEqual(spans[at - 1]?.end ?? 0);
      expect(text.slice(start, end)).not.toContain(PROSE);
    }
  };
  await fc.assert(fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 14 }), check), {
    seed: 1,
    numRuns: 500,
  });
});
