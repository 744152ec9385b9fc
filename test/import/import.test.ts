import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addFodder, addMemo, addNode, coverage, listMemos, listNodes } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { importer, saved, TYPED } from "./support.ts";
import { workbook } from "./workbook.ts";

test("from the command line: a dry run, a mapping, and a second run that changes nothing", async () => {
  const { dir } = await newBoard();
  const args = [
    "import",
    saved("Who,Year born,Notes\nAda Lovelace,1815,x\n"),
    "--map",
    "who=name",
    "--map",
    "Year born=born",
    "--skip",
    "notes",
    "--kind",
    "person",
  ];
  expect((await cli([...args, "--dry-run"], { cwd: dir })).stdout).toBe("Would add 1 node. Nothing was changed.\n");
  expect(await cliJson(args, { cwd: dir })).toMatchObject({ added: 1 });
  expect(await cliJson(args, { cwd: dir })).toMatchObject({ added: 0, updated: 0, unchanged: 1 });
  expect((await operate(dir, "nodes")).output.items).toMatchObject([
    { name: "Ada Lovelace", meta: { kind: "person", born: "1815" } },
  ]);
});

test("cells take the types of the schema", async () => {
  const { nodesOf } = await importer(TYPED);
  const text = `Name;Birth date;Worth;Children;Alive;Tags;Code;Kind;Private
    Ada;10/12/1815;1.234;3;nein;maths|poetry;;Person;yes
    Bob;25/01/1901;12,5;n/a;TRUE;;;person;
    Mint;;;;;;007;Public body;no`;
  expect(nodesOf(text).map((node) => [node.meta, node.private])).toEqual([
    [
      { kind: "person", birthDate: "1815-12-10", worth: 1234, children: 3, alive: false, tags: ["maths", "poetry"] },
      true,
    ],
    [{ kind: "person", birthDate: "1901-01-25", worth: 12.5, alive: true }, false],
    [{ kind: "public_body", code: "007" }, false],
  ]);
});

test("a number or date that could be read two ways is refused until the caller says which", async () => {
  const { nodesOf } = await importer(TYPED);
  const text = "name;kind;worth;birthDate\nAda;person;1,234;01/02/1815";
  expect(() => nodesOf(text)).toThrow('Row 2: in "worth", "1,234" could be 1234 or 1.234');
  expect(() => nodesOf(text, { decimal: "," })).toThrow("could be 1815-02-01 or 1815-01-02");
  expect(nodesOf(text, { decimal: ",", dateOrder: "mdy" })[0].meta).toMatchObject({
    worth: 1.234,
    birthDate: "1815-01-02",
  });
});

test("one bad row stops the import, and every bad row is named", async () => {
  const { board, load } = await importer(TYPED);
  const text = "A title\nname,kind,children\nAda,person,3\n\nBob,robot,\n,person,1\nCy,person,many\nDi,,\n";
  expect(() => load(text)).toThrow(
    /Row 5: .*"robot" is not one of: person, public_body.\nRow 6: it has no name.\nRow 7: .*"many".*\nRow 8: .*kind/,
  );
  expect(() => load("name,kind,shoe size\nAda,person,5")).toThrow(
    'no field for "shoe size". Add it to the schema, `skip` it',
  );
  expect(listNodes(board)).toEqual([]);
});

test("namesakes become separate nodes, and stay so when the file is sorted, extended or imported after a merge", async () => {
  const { board, load } = await importer();
  const [poet, sailor] = ["John Smith,poet,Jack", "John Smith,sailor,"];
  const file = (...rows) => ["name,trade,aliases", ...rows].join("\n");
  expect(load(file(poet, sailor))).toMatchObject({ added: 2, notes: [expect.stringContaining("a node of its own")] });
  const before = listNodes(board);
  expect(load(file(sailor, poet))).toMatchObject({ added: 0, unchanged: 2 });
  expect(load(file(sailor))).toMatchObject({ added: 0, unchanged: 1 });
  expect(() => load("name\nJohn Smith")).toThrow("Row 2: the board has namesakes");
  expect(listNodes(board)).toEqual(before);
  await operate(board.dir, "merge", { keep: "john-smith", drop: "john-smith-2" });
  expect(load(file(poet, sailor))).toMatchObject({ added: 0, updated: 0 });
  expect(load(file(poet, sailor, "John Smith,judge,"))).toMatchObject({ added: 1 });
  expect(listNodes(board).map(({ meta }) => meta.trade)).toEqual(["poet", "judge"]);
});

test("a changed cell updates its node and says so, and an id cannot serve two entries", async () => {
  const { board, load } = await importer();
  load("name,born\nAda Lovelace,1816");
  await operate(board.dir, "edit", { id: "ada-lovelace", name: "Ada King" });
  expect(load("name,born\nAda Lovelace,1815")).toMatchObject({
    updated: 1,
    notes: [expect.stringContaining("has a new born")],
  });
  expect(listNodes(board)).toMatchObject([{ name: "Ada King", meta: { born: "1815" } }]);
  expect(() => load("id,name\n1,Bob\n1,Cy")).toThrow('Row 3: the id "1" was given to a different entry');
});

test("an xlsx gives its dates, formulas' values, inline and rich strings, and the sheet asked for", async () => {
  const { nodesOf, load } = await importer();
  const number = (style, value) => [`s="${style}"`, `<v>${value}</v>`];
  const cells = {
    name: [
      't="inlineStr"',
      '<is><r><t>Ada</t></r><r><t xml:space="preserve"> King</t></r><rPh><t>エイダ</t></rPh></is>',
    ],
    day: number(1, 45322),
    moment: number(2, 45322.5),
    code: number(3, 7),
    stay: number(4, 12),
    gap: null,
    sum: ["", "<f>0.1+0.2</f><v>0.30000000000000004</v>"],
    words: ['t="str"', '<f>A1&amp;"!"</f><v>one_x000D_\ntwo</v>'],
    flag: ['t="b"', "<v>1</v>"],
  };
  const sheets = {
    Old: [["name"], ["Hidden"]],
    People: [Object.keys(cells), Object.values(cells)],
    Firms: [["name"], ["Mint"]],
  };
  const file = workbook(sheets, { hidden: ["Old"] });
  expect(nodesOf(file).map(({ name, meta }) => ({ name, ...meta }))).toEqual([
    {
      name: "Ada King",
      day: "2024-01-31",
      moment: "2024-01-31T12:00:00",
      code: "007",
      stay: "12",
      sum: "0.3",
      words: "one\ntwo",
      flag: "true",
    },
  ]);
  expect(load(file, { dryRun: true }).notes).toEqual(['Read the sheet "People". Import another with `sheet`: Firms.']);
  expect(nodesOf(file, { sheet: "firms" })).toMatchObject([{ name: "Mint" }]);
  expect(nodesOf(workbook(sheets, { from1904: true }), { sheet: "2" })[0].meta.day).toBe("2028-02-01");
  expect(() => load(workbook({ S: [["name"], [["", "<f>B1</f>"]]] }))).toThrow(
    'Row 2: "name" is a formula with no value',
  );
});

test("input past a limit is refused under a 512 MiB heap", async () => {
  const { dir } = await newBoard();
  const huge = saved("name\n");
  truncateSync(huge, 33 * 2 ** 20);
  const files = [
    [huge, "over 32 MiB"],
    [saved("\r".repeat(3e7)), "more than 3,000,000 cells"],
    [saved("a ".repeat(1.5e7)), "characters in one cell or line"],
    [saved(`[{"name": "a", "x": ${"[".repeat(1e5)}${"]".repeat(1e5)}}]`), "nested over 100 deep"],
    [saved(`name,kind\n${",".repeat(4e6)}`), "more than 3,000,000 cells"],
    [saved(workbook({ S: [[["", " ".repeat(65 * 2 ** 20)]]] }), "big.xlsx"), "unpacks to more than 64 MiB"],
  ];
  for (const [path, cause] of files) {
    const result = await cli(["import", path], { cwd: dir, env: { NODE_OPTIONS: "--max-old-space-size=512" } });
    expect(result.stderr).toContain(cause);
  }
});

test("BibTeX, RIS and lists of URLs queue sources once, and name what has no address", async () => {
  const { board, load } = await importer();
  const bibtex = String.raw`% Exported
    @string{j = "Journal"}
    @article{a, title = {The {DNA} of M{\"u}ller's Caf\'{e} \& Co}, journal = j, url = {https://example.org/a\_b?utm_source=x}}
    @Book(b, Title = "Second", DOI = "10.1000/xyz")
    @book{c,
      title = {In print only}, year = 1816}`;
  expect(load(bibtex, { file: "works.bib" })).toMatchObject({
    added: 2,
    skipped: 1,
    notes: [expect.stringContaining('Line 5: "In print only"')],
  });
  const ris =
    "TY  - JOUR\r\nTI  - A long\r\n  title\r\nUR  - https://example.org/r\r\nER  - \r\nTY  - BOOK\r\nDO  - 10.1000/xyz\r\nER  - ";
  expect(load(ris, { file: "works.txt" })).toMatchObject({ added: 1, unchanged: 1 });
  expect(load("www.example.org/w\nhttps://example.org/r#top", { file: "urls.txt" })).toMatchObject({
    added: 1,
    unchanged: 1,
  });
  expect(() => load("https://example.org/new\nsee the other list", { file: "urls.txt" })).toThrow("Line 2");
  expect(board.db.all("SELECT url, title FROM fodder ORDER BY seq")).toEqual([
    { url: "https://example.org/a_b", title: "The DNA of Müller's Café & Co" },
    { url: "https://doi.org/10.1000/xyz", title: "Second" },
    { url: "https://example.org/r", title: "A long title" },
    { url: "https://www.example.org/w", title: "" },
  ]);
  expect((await coverage(board)).queues.fodderUnfetched).toBe(4);
});

test("our own exports come back: nodes from CSV, and the whole board from JSON Lines", async () => {
  const board = await newBoard();
  addNode(board, {
    name: "=Sum; Ltd",
    aliases: ["a; b", "c"],
    meta: { kind: "firm", Staff: 12, tags: ["x"], note: "-1", gone: null },
  });
  addNode(board, { name: "John Smith" });
  addNode(board, { name: "John Smith", nodeId: "007" });
  const { fodderId } = await addFodder(board, { url: "https://example.org", text: "John Smith was born." });
  addMemo(board, { targetNodeIds: ["007"], meta: { kind: "born" }, evidence: [{ fodderId, quote: "was born" }] });
  const out = scratchFolder();
  await operate(board.dir, "export", { format: "csv", out: join(out, "csv") });
  await operate(board.dir, "export", { format: "jsonl", out: join(out, "board.jsonl") });

  const [fromCsv, fromDump] = [await newBoard(), await newBoard()];
  await operate(fromCsv.dir, "import", { path: join(out, "csv", "nodes.csv") });
  expect(listNodes(fromCsv)).toEqual(listNodes(board));
  await operate(fromDump.dir, "import", { path: join(out, "board.jsonl") });
  expect(listMemos(fromDump)).toEqual(listMemos(board));
});
