import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildNameIndex } from "../../src/text/mentions.ts";
import { planPassages, selectPassages } from "../../src/text/passages.ts";
import { segment } from "../../src/text/segment.ts";
import { byron, filler, hunt, keats, mary, node, percy } from "./nodes.ts";

const join = (...paragraphs) => paragraphs.join("\n\n");
const selected = (text, nodes, options) =>
  selectPassages(text, nodes, options).map(({ start, end }) => text.slice(start, end));
const planned = (text, nodes, options) =>
  planPassages(text, buildNameIndex(nodes), options).passages.map(({ start, end, ...rest }) => ({
    text: text.slice(start, end),
    ...rest,
  }));

describe("selectPassages", () => {
  const both = "It was May. Shelley met Byron. They sailed.";
  const text = join(filler(30), "Before.", both, "After.", filler(30), "Later Byron left.", filler(30));

  test("keeps the paragraph that names both, and drops a name far from the other", () => {
    expect(selected(text, [percy, byron])).toEqual([both]);
  });

  test("offers the plain strategies", () => {
    const strategy = "paragraphs_with_both";
    expect(selected(text, [percy, byron], { strategy })).toEqual([join("Before.", both, "After.")]);
    expect(selected(text, [percy, byron], { strategy, chunkWindow: 0 })).toEqual([both]);
    expect(selected(text, [percy, byron], { strategy: "whole" })).toEqual([text]);
  });

  test("given one node, gives what is said of it", () => {
    expect(selected(text, [byron])).toEqual([both, "Later Byron left."]);
  });

  test("keeps the opening, and the sentence that leads to the second name", () => {
    const lines = [
      "The house is a villa.",
      "It is old.",
      "In 1816 Byron took it.",
      "It rained.",
      "A neighbour called.",
      "That was Shelley.",
      "It is private.",
    ];
    expect(selected(join(...lines), [percy, byron])).toEqual([lines[0], lines[2], join(lines[4], lines[5])]);
  });

  test("keeps a sentence with a word akin to a name", () => {
    const lines = ["Zorbex trades in Canada.", "It rained.", "Its owners are Canadian."];
    expect(selected(join(...lines), [{ name: "Zorbex" }, { name: "Canada" }])).toEqual([lines[0], lines[2]]);
  });

  test("a subject is present where it is only a pronoun", () => {
    const life = join(filler(30), "There he met Byron.", filler(30));
    expect(selected(life, [percy, byron])).toEqual([]);
    expect(selected(life, [percy, byron], { title: "Percy Shelley" })).toEqual(["There he met Byron."]);
  });

  test("a relative counts only in a document that names the node", () => {
    const relative = "Then Byron wrote to Mrs. Shelley.";
    expect(selected(relative, [percy, byron])).toEqual([]);
    expect(selected(join("So Shelley drowned.", filler(30), relative), [percy, byron])).toEqual([relative]);
  });

  test.each([
    [{ strategy: "best" }, /no passage strategy "best"/],
    [{ chunkWindow: -1 }, /chunkWindow/],
  ])("refuses %j", (options, message) => {
    expect(() => selectPassages(text, [percy], options)).toThrow(message);
  });
});

describe("planPassages", () => {
  test("tells pairs from passages about one node", () => {
    const text = join(filler(20), "Shelley met Byron.", filler(20), "Then Keats left.", filler(20));
    expect(planned(text, [percy, byron, keats])).toEqual([
      { text: "Shelley met Byron.", kind: "pair", nodeIds: ["byron", "percy"], pairs: [["byron", "percy"]] },
      { text: "Then Keats left.", kind: "solo", nodeIds: ["keats"], pairs: [] },
    ]);
  });

  test("an open name is not a pair", () => {
    expect(planned("Then Shelley left. So Shelley wrote.", [percy, mary])).toMatchObject([
      { kind: "solo", nodeIds: ["mary", "percy"], pairs: [] },
    ]);
  });

  test("a subject's pronouns make solo passages", () => {
    expect(planned(join(filler(3), "He was a surgeon."), [keats], { title: "Keats" })).toMatchObject([
      { text: "He was a surgeon.", kind: "solo", nodeIds: ["keats"] },
    ]);
  });

  test("the I and you of a letter connect its writer and reader", () => {
    const letter = join("Dear Keats,", filler(30), "I shall send you the money.", filler(30), "Yours ever,\nShelley");
    expect(planned(letter, [percy, keats])).toContainEqual(
      expect.objectContaining({ text: "I shall send you the money.", pairs: [["keats", "percy"]] }),
    );
  });

  test("the whole text is read in pieces", () => {
    const text = join("Shelley left.", filler(100), "Then Byron came.");
    const passages = planned(text, [percy, byron], { strategy: "whole" });
    expect(passages.length).toBeGreaterThan(1);
    expect(join(...passages.map((passage) => passage.text))).toBe(text);
  });

  test("a long list gives pairs in proportion to its length", () => {
    const nodes = Array.from({ length: 500 }, (_, at) => node(`n${at}`, `Unit ${at}`));
    const pairs = planned(nodes.map(({ name }) => `- ${name}`).join("\n"), nodes).flatMap((passage) => passage.pairs);
    expect(pairs).toContainEqual(["n498", "n499"]);
    expect(pairs.length).toBeLessThan(nodes.length * 15);
  });

  describe("edges", () => {
    const story = Array.from({ length: 200 }, (_, at) => `${filler(1, at)} So Shelley told Byron.`);
    const last = (text, nodes) => planned(text, nodes, { maxChars: 1000 }).slice(-15);

    test("stay put when a node is added far away", () => {
      const text = join(filler(3), "Then Keats left.", ...story);
      expect(last(text, [percy, byron, keats])).toEqual(last(text, [percy, byron]));
    });

    test("stay put in a copy with another header", () => {
      expect(last(join("A mirror.", ...story.slice(1)), [percy, byron])).toEqual(last(join(...story), [percy, byron]));
    });
  });

  test("passages are ordered, bounded, on sentence edges, and hold every mention", async () => {
    const piece = fc.constantFrom(
      "Shelley left. ",
      "Then Byron met Hunt. ",
      "Mrs. Shelley came. ",
      "He slept. ",
      "I saw Keats. ",
      "\n\n",
      "\n",
      `${filler(1)} `,
      `${filler(16)}\n\n`,
    );
    const strategy = fc.constantFrom("evidence", "paragraphs_with_both", "whole");
    const index = buildNameIndex([percy, mary, byron, hunt, keats]);
    await fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), strategy, (pieces, strategy) => {
        const text = pieces.join("");
        const { sentences } = segment(text);
        const { found, passages } = planPassages(text, index, { strategy, maxChars: 300 });
        for (const [at, { start, end, nodeIds, pairs }] of passages.entries()) {
          expect(start).toBeGreaterThanOrEqual(passages[at - 1]?.end ?? 0);
          expect(end - start).toBeLessThanOrEqual(300);
          expect(sentences.some((s) => s.start === start) && sentences.some((s) => s.end === end)).toBe(true);
          expect(pairs.every(([a, b]) => a < b && nodeIds.includes(a) && nodeIds.includes(b))).toBe(true);
        }
        for (const { start, end, nodeIds } of found.mentions) {
          const holder = passages.find((passage) => passage.start <= start && end <= passage.end);
          expect(holder?.nodeIds).toEqual(expect.arrayContaining(nodeIds));
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
