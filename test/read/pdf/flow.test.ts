import { describe, expect, test } from "vitest";
import { readPage } from "../../../src/read/read-page.ts";
import { PROSE, wrap } from "../files.ts";
import { at, build, textOf } from "./build.ts";

const LEASE =
  "In the end the lease of the yard was signed for the trust by Edith Marlow in favour of Caspar Lindqvist, who had offered the least of all the bidders.";
const marksOf = (page, unit: string) =>
  page.structure.marks
    .filter((mark) => mark.unit === unit)
    .map(({ start, label }) => `${label} ${page.text.slice(start, start + 6)}`);

describe("sentences stay whole", () => {
  test.each([12, 18, 24, 28])("with lines %i points apart, under a single-spaced caption", async (step) => {
    const caption = at(300, 740, "HARBOUR COURT\nCivil division\nNo. 19-417\nRoom 12");
    const text = await textOf(caption + at(72, 600, wrap(LEASE, 67), { step }));
    expect(text).toBe(`HARBOUR COURT\n\nCivil division\n\nNo. 19-417\n\nRoom 12\n\n${LEASE}`);
  });

  test("an indent starts a paragraph in double spacing", async () => {
    const text = await textOf(at(72, 700, PROSE.map((each) => wrap(`     ${each}`, 70)).join("\n"), { step: 24 }));
    expect(text).toBe(PROSE.join("\n\n"));
  });

  test("past a stamp, a Bates number and a footer of two lines; the stamps are kept once", async () => {
    const rows = wrap(LEASE, 67).split("\n");
    const pages = rows.map(
      (row, page) =>
        at(90, 775, `Case 1:19-cv-00417 Document 12 Filed 03/04/19 Page ${page + 1} of 3 PageID #: ${88 + page}`) +
        at(72, 400, row) +
        at(200, 60, `ORDER ON THE LEASE\n- ${page + 1} -`) +
        at(480, 20, `TRUST-00010${page}`),
    );
    expect(await textOf(...pages)).toBe(
      `Case 1:19-cv-00417 Document 12 Filed 03/04/19 Page 1 of 3 PageID #: 88\n\nTRUST-000100\n\n${LEASE}`,
    );
  });

  test("a heading that only looks like the one before it is no running head", async () => {
    const pages = [5512, 7031, 9004].map((number) => at(72, 750, `Account ${number}`) + at(72, 400, "No payments."));
    expect((await textOf(...pages)).match(/Account \d+/g)).toHaveLength(3);
  });

  test("past a watermark", async () => {
    const mark = "q 0.8 g BT /B 60 Tf 0.7 0.7 -0.7 0.7 150 560 Tm (DRAFT) Tj ET Q\n";
    expect(await textOf(mark + at(72, 700, wrap(LEASE, 67)))).toBe(LEASE);
  });

  test("on a page that is turned", async () => {
    const draw = `q 0 1 -1 0 612 0 cm ${at(72, 500, wrap(LEASE, 67))} Q`;
    expect([await textOf({ draw, more: "/Rotate 90" }), await textOf(draw)]).toEqual([LEASE, LEASE]);
  });
});

describe("footnotes", () => {
  const [first, second, third] = wrap(LEASE, 67).split("\n");

  test("a note follows the sentence that it cut, and keeps its page", async () => {
    const page = await readPage(
      build([
        at(72, 130, `${first}\n${second}`) + at(72, 80, "1 Minutes of the trust.", { size: 8 }),
        at(72, 700, third),
      ]),
    );
    expect(page.text).toBe(`${LEASE}\n\n1 Minutes of the trust.`);
    expect(page.structure.marks).toEqual([{ start: LEASE.length + 2, unit: "note", label: "1", page: 1 }]);
    expect(page.text.slice(page.pages[1])).toMatch(new RegExp(`^${third}`));
  });

  test("a note in the size of the text follows the paragraph that calls it", async () => {
    const body =
      at(72, 700, "Edith Marlow signed.") + at(192, 704, "2", { size: 6 }) + at(72, 660, "Ada Quist objected.");
    const note = `72 110 144 0.5 re f ${at(72, 99, "2", { size: 6 })}${at(80, 95, "She had been paid.")}`;
    const page = await readPage(build([body + note]));
    expect(page.text).toBe("Edith Marlow signed.\n\n2 She had been paid.\n\nAda Quist objected.");
    expect(marksOf(page, "note")).toEqual(["2 2 She ", " Ada Qu"]);
  });

  test("a raised number never joins a figure", async () => {
    expect(await textOf(at(72, 700, "It cost 500") + at(138, 704, "3", { size: 6 }))).toBe("It cost 500³");
  });
});

describe("line numbers", () => {
  const TURNS = [
    "Q. Who else was in the room when Edith Marlow signed the lease for the yard?",
    "A. I remember that she came with Caspar Lindqvist, and that he handed her 5,000 dollars.",
    "Q. Did you tell anyone?",
    "A. Yes.",
    "MS. QUIST: I object to the form of that question.",
  ];
  const numbered = (x: number, y: number, rows: string[], style = {}) =>
    Array.from({ length: 25 }, (_, line) =>
      at(x, y, `${"\n".repeat(line)}${String(line + 1).padStart(2)}   ${rows[line] ?? ""}`, { step: 24, ...style }),
    ).join("");
  const rows = TURNS.flatMap((turn) =>
    wrap(`    ${turn.replace(". ", turn.startsWith("M") ? ". " : ".  ")}`, 46).split("\n"),
  );

  test("become marks, and each turn has its own speaker", async () => {
    const page = await readPage(build([numbered(72, 720, rows)]));
    expect(page.text).toBe(TURNS.join("\n\n"));
    expect(marksOf(page, "line").slice(0, 3)).toEqual(["1 Q. Who", "2 Marlow", "3 A. I r"]);
    expect(page.structure.speakers.map(({ name }) => name)).toEqual(["", "MS. QUIST"]);
  });

  test("an answer that heads several pages is kept", async () => {
    const page = numbered(72, 740, ["    A.  Yes.", ...rows]);
    expect((await textOf(page, page, page)).match(/A\. Yes\./g)).toHaveLength(6);
  });

  test("four small pages on a sheet are read in the order of their numbers", async () => {
    const corners = [
      [30, 750],
      [320, 750],
      [30, 380],
      [320, 380],
    ];
    const style = { size: 8, step: 13 };
    const sheet = corners.map(
      ([x, y], page) =>
        at(x + 200, y + 14, `Page ${page + 6}`, style) +
        numbered(x, y, [...rows, `    Q.  Is this page ${page + 6}?`], style),
    );
    const page = await readPage(build([sheet.join("")]));
    expect(page.text).toBe([6, 7, 8, 9].flatMap((number) => [...TURNS, `Q. Is this page ${number}?`]).join("\n\n"));
    expect(marksOf(page, "line")[1]).toBe("6:2 Marlow");
  });

  test("the ranks of a table are no line numbers", async () => {
    const table = Array.from({ length: 12 }, (_, row) =>
      at(72, 700 - row * 14, `${String(row + 1).padEnd(6)}Firm ${"ABCDEFGHIJKL"[row]}     ${900 - row}`),
    );
    expect((await textOf(table.join(""))).split("\n")[11]).toBe("12 | Firm L | 889");
  });
});

describe("columns", () => {
  const columns = PROSE.map((each) => wrap(each, 26).split("\n"));

  test.each([2, 3])("%i that are drawn row by row are read one by one", async (count) => {
    const drawn = Array.from({ length: 8 }, (_, row) =>
      columns.slice(0, count).map((column, index) => at(40 + index * 180, 700 - row * 12, column[row] ?? "")),
    );
    expect(
      await textOf(
        at(40, 740, "The summer that Byron and the Shelleys spent by the lake", { size: 14 }) + drawn.flat().join(""),
      ),
    ).toBe(["The summer that Byron and the Shelleys spent by the lake", ...PROSE.slice(0, count)].join("\n\n"));
  });

  test("the left comes first though it is drawn last", async () => {
    expect(await textOf(at(320, 700, columns[1].join("\n")) + at(72, 700, columns[0].join("\n")))).toBe(
      `${PROSE[0]}\n\n${PROSE[1]}`,
    );
  });

  test("a caption's brackets part the parties from the case's number", async () => {
    const caption = [
      "EDITH MARLOW,          )",
      "     Plaintiff,        )   No. 19-417",
      "v.                     )",
      "LINDQVIST FREIGHT,     )   ORDER",
      "     Defendant.        )",
    ];
    expect((await textOf(at(72, 700, caption.join("\n")))).replace(/\s+/g, " ")).toBe(
      "EDITH MARLOW, Plaintiff, v. LINDQVIST FREIGHT, Defendant. No. 19-417 ORDER",
    );
  });

  test("a list of names is not run together", async () => {
    const names = [
      "Edith Marlow, Lindqvist Freight",
      "Caspar Lindqvist, Harbour Trust",
      "Ada Quist, Northern Audit Office",
    ];
    expect(await textOf(at(72, 700, names.join("\n")))).toBe(names.join("\n\n"));
  });
});

describe("tables", () => {
  const ROWS = [
    ["Edith Marlow", "District director", "37,400.00"],
    ["Caspar Lindqvist", "Staff assistant", "21,000.00"],
    ["Ada Quist", "Intern", "1,260.00"],
  ];
  const cells = ROWS.flatMap((row, y) => row.map((cell, x) => ({ x, y, draw: at(72 + x * 150, 700 - y * 14, cell) })));

  test.each([
    ["row by row", cells],
    ["backwards", cells.toReversed()],
    ["column by column", cells.toSorted((a, b) => a.x - b.x)],
  ])("rows are whole when drawn %s", async (_, order) => {
    expect(await textOf(order.map(({ draw }) => draw).join(""))).toBe(ROWS.map((row) => row.join(" | ")).join("\n"));
  });

  const WRAPPED = [
    ["Edith Marlow", "Director of the\nHarbour Trust and\nof Quay Holdings", "2014"],
    ["Caspar\nLindqvist", "Owner", "2016"],
    ["Ada Quist", "Auditor of the\nNorthern Office", "2019"],
  ];
  const tops = [700, 656, 624];
  const wrapped = WRAPPED.flatMap((row, y) => row.map((cell, x) => ({ x, draw: at(76 + x * 150, tops[y], cell) })));
  const grid =
    [712, 668, 636, 604].map((y) => `72 ${y} m 450 ${y} l S `).join("") +
    [72, 222, 372, 450].map((x) => `${x} 712 m ${x} 604 l S `).join("");

  test.each([
    ["with no rules", wrapped.map(({ draw }) => draw).join("")],
    [
      "with rules, column by column",
      grid +
        wrapped
          .toSorted((a, b) => a.x - b.x)
          .map(({ draw }) => draw)
          .join(""),
    ],
  ])("cells that wrap are whole %s", async (_, draw) => {
    expect(await textOf(draw)).toBe(WRAPPED.map((row) => row.join(" | ").replaceAll("\n", " ")).join("\n"));
  });
});
