import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { segment } from "../../src/text/segment.ts";

const sentencesOf = (text) => segment(text).sentences.map(({ start, end }) => text.slice(start, end));
const paragraphsOf = (text) => segment(text).paragraphs.map(({ start, end }) => text.slice(start, end));

describe("sentences", () => {
  test.each([
    [["Mrs. Shelley wrote to Dr. Polidori.", "P. B. Shelley did not."]],
    [["He said, “We sail at dawn.”", "They sailed at noon."]],
    [['"Is it you?" she asked.', '"It is I!"', "Then she left."]],
    [["Acme Inc. paid $3.5 million to the U.S. Navy.", "It moved to the U.S.", "The rest stayed."]],
    [["See vol. II, p. 14, No. 3.", "He said no.", "Byron laughed."]],
    [["He wrote _Queen Mab._", "It was printed in 1813.[2]", "Few read it."]],
    [["It was signed by Martin Luther King Jr. and others.", "So was I.", "Then we left."]],
    [["He served in World War I.", "Paris came later."]],
    [["He waited... and waited.", "Nobody came."]],
    [["1. Keats was born on Oct. 31 at St. Botolph's."]],
    [["Er starb am 8. Juli 1822.", "Sie blieb."]],
    [["« Il est parti. »", "Elle est restée."]],
    [["Sie zahlte 3 Mrd. Euro u.a. an Dipl.-Kfm. Dr. Hale bzw. Frau Voss.", "Er schwieg."]],
    [["He met Dep. Asst. Secy. Hale and Lic. Soler.", "They left."]],
    [["В 2001 г. в г. Орёл на ул. Мира открыли музей им. Гоголя.", "Он гордился им.", "Потом уехал."]],
    [["MS. VOSS PAID MR. HALE VIA CALDER CO. LTD. ON MONDAY.", "THE REST IS OWED."]],
    [["Пушкин читал Байрона.", "А. С. Пушкин писал стихи."]],
  ])("%j", (sentences) => {
    expect(sentencesOf(sentences.join(" "))).toEqual(sentences);
  });

  test("a short note keeps a sentence whole across its lines, and a heading apart", () => {
    expect(sentencesOf("Ada wrote to\r\nBabbage, who\r\nnever replied.")).toHaveLength(1);
    expect(sentencesOf("Early life\nAda was born in 1815.")).toHaveLength(2);
  });

  test("CJK stops need no space, and keep their closing marks", () => {
    const sentences = ["他说：“走吧。”", "拜伦来了！", "「行く。」と彼は言った。", "终于"];
    expect(sentencesOf(sentences.join(""))).toEqual(sentences);
  });

  test("an endless sentence is cut at its semicolons", () => {
    const pieces = sentencesOf("and the boat went on, past the point; ".repeat(100));
    expect(pieces.length).toBeGreaterThan(3);
    for (const piece of pieces) expect(piece).toMatch(/^and .{0,995};$/);
  });

  test("a run with no edge is cut between characters", () => {
    const pieces = sentencesOf(`a${"😀".repeat(2000)}`);
    expect(pieces.every((piece) => piece.length <= 1000 && piece.isWellFormed())).toBe(true);
  });
});

describe("layout", () => {
  test("a run of carriage returns is one break", () => {
    expect(paragraphsOf(`a${"\r".repeat(200_000)}b`)).toEqual(["a", "b"]);
  });

  const wrapped = [
    "In the summer of that year the party was introduced by Claire to Lord",
    "Byron, who had taken a villa on the lake and was glad of the company.",
    "They sailed together on most evenings, and talked until the small",
    "hours.",
  ].join("\r\n");

  test("hard-wrapped lines run on", () => {
    const text = `${wrapped}\r\n\r\n${wrapped}\r\n`;
    expect(paragraphsOf(text)).toEqual([wrapped, wrapped]);
    expect(sentencesOf(text)).toHaveLength(4);
  });

  test("in wrapped text with no blank lines, a short line ends the paragraph", () => {
    expect(paragraphsOf(`${wrapped}\r\n${wrapped}`)).toEqual([wrapped, wrapped]);
  });

  test("single newlines separate paragraphs", () => {
    const lines = ["A heading", "Byron left. Shelley stayed.", "Keats never came."];
    expect(paragraphsOf(lines.join("\n"))).toEqual(lines);
  });

  test.each([
    [["- apples from the orchard behind the house", "- pears"]],
    [["John Keats", "Leigh Hunt", "van Gogh"]],
    [["Name | Born", "Keats | 1795", "de Quincey | 1785"]],
  ])("items and rows are sentences of one paragraph: %j", (lines) => {
    const text = `Before.\n\n${lines.join("\n")}\n\nAfter.`;
    expect(sentencesOf(text)).toEqual(["Before.", ...lines, "After."]);
    expect(paragraphsOf(text)).toHaveLength(3);
  });
});

test("sentences are trimmed, in order, inside their paragraphs, and lose nothing", async () => {
  const piece = fc.constantFrom(
    ...'Mr.| |  |\n|\r\n|\n\n|\r|\t|.|?|。|”|"|_|- |A|word|é|😀|\u00a0|\u2029|\ufeff'.split("|"),
  );
  await fc.assert(
    fc.property(fc.array(piece, { maxLength: 60 }), (pieces) => {
      const text = pieces.join("");
      const { paragraphs, sentences } = segment(text);
      expect(sentencesOf(text).join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
      for (const [at, { start, end, paragraph }] of sentences.entries()) {
        expect(text.slice(start, end)).toMatch(/^\S(.*\S)?$/su);
        expect(start).toBeGreaterThanOrEqual(Math.max(sentences[at - 1]?.end ?? 0, paragraphs[paragraph].start));
        expect(end).toBeLessThanOrEqual(paragraphs[paragraph].end);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
