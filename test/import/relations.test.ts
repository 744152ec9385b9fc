import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { importFile } from "../../src/import/tables/import-file.ts";
import { addNode, listMemos, listNodes, verify } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { harbourBoard, say } from "../support/harbour.ts";
import { operate } from "../support/operations.ts";
import { importer, saved } from "./support.ts";
import { workbook } from "./workbook.ts";

const INVESTIGATION = {
  config: '[schemas]\nnode = "schemas:NodeMetaSchema"\nmemo = "schemas:MemoMetaSchema"\n',
  schemas: readFileSync("templates/investigation/schemas.ts", "utf8"),
};
const GEPHI =
  "Source,Target,Type,Label\nAnn Alder,Acme Ropes,Directed,director of\nBo Birch,Ann Alder,Undirected,married to\n";
const TREE = `0 HEAD\n1 CHAR UTF-8\n0 @I1@ INDI\n1 NAME John /Smith/\n1 BIRT\n2 DATE 3 MAR 1790\n0 @I2@ INDI\n1 NAME Ann /Alder/
0 @I3@ INDI\n1 NAME John /Smith/\n1 BIRT\n2 DATE ABT 1820\n0 @I4@ INDI\n1 NAME Bo /Smith/\n1 FAMC @F1@\n2 PEDI adopted
0 @F1@ FAM\n1 HUSB @I1@\n1 WIFE @I2@\n1 MARR\n2 DATE MAY 1815\n1 CHIL @I3@\n1 CHIL @I4@\n0 TRLR\n`;

function linksOf(board) {
  const names = new Map(listNodes(board).map(({ nodeId, name }) => [nodeId, name]));
  const line = ({ targetNodeIds, meta, symmetric }) => {
    const ends = targetNodeIds.map((nodeId) => names.get(nodeId));
    return (symmetric ? ends.sort() : ends).join(` ${meta.kind} `);
  };
  return listMemos(board).map(line).sort();
}

test("every saved form of a graph gives the same links", async () => {
  const { board, load } = await importer();
  const nodes = [
    { id: 0, label: "Ann Alder" },
    { id: 1, label: "Acme Ropes" },
    { id: 2, label: "Bo Birch" },
  ];
  const edges = [
    { source: 0, target: 1, type: "director of" },
    { source: 2, target: 0, type: "Spouse" },
  ];
  const rows = [
    ["From", "To", "Type"],
    ["Ann Alder", "Acme Ropes", "Director of"],
    ["Bo Birch", "Ann Alder", "married"],
  ];
  const forms = [
    [GEPHI],
    [`Links\r\n\r\n${GEPHI.replaceAll(",", ";").replaceAll("\n", "\r\n")}`],
    [
      workbook({
        Elements: [
          ["Label", "Type"],
          ["Ann Alder", "Person"],
        ],
        Connections: rows,
      }),
    ],
    [JSON.stringify({ nodes, edges })],
    [JSON.stringify({ nodes: nodes.map(({ label }) => ({ name: label })), links: edges })],
    [JSON.stringify({ elements: { nodes: nodes.map((data) => ({ data })), edges: edges.map((data) => ({ data })) } })],
    [
      "Who,Whom,How\nAnn Alder,Acme Ropes,DIRECTOR_OF\nAnn Alder,Bo Birch,\n",
      { map: ["Who=source", "Whom=target", "How=kind"], relation: "married" },
    ],
    [
      "node_id_start,node_id_end,rel_type,link\n1,2,officer_of,director of\n3,1,similar,spouse of\n",
      { nodes: [saved("node_id,name\n1,Ann Alder\n3,Bo Birch\n"), saved("node_id,name\n2,Acme Ropes\n")] },
    ],
  ];
  for (const [content, options] of forms) {
    const links = board.db.rehearse(() => load(content, options) && linksOf(board));
    expect(links).toEqual(["Ann Alder director_of Acme Ropes", "Ann Alder married Bo Birch"]);
  }
});

test("a row is its memo's quote, and an import can be rehearsed, repeated and extended", async () => {
  const { board, load } = await importer();
  expect(load(GEPHI, { dryRun: true })).toMatchObject({ holds: "relations", added: 2, nodes: { added: 3 } });
  expect([listNodes(board), readdirSync(join(board.dir, "blobs"))]).toEqual([[], []]);
  load(GEPHI);
  expect(listMemos(board).find(({ symmetric }) => !symmetric).evidence).toMatchObject([
    { quote: "Source: Ann Alder; Target: Acme Ropes; Type: Directed; Label: director of", location: "row 2" },
  ]);
  expect(load(GEPHI)).toMatchObject({ added: 0, updated: 0, unchanged: 2 });
  expect(load(`${GEPHI}Bo Birch,Acme Ropes,,owns\n`)).toMatchObject({ added: 1, updated: 0, unchanged: 2 });
  load("From,To\nCy Cedar,Dee Dogwood\n");
  expect(board.db.column("SELECT url || version FROM fodder ORDER BY seq")).toEqual([
    "file:people.csv1",
    "file:people.csv2",
    "file:people.csv (2)1",
  ]);
  expect(listMemos(board).map(({ evidence, sourceCount }) => evidence.length + sourceCount)).toEqual([2, 2, 2, 2]);
  expect((await verify(board)).problems).toEqual([]);
});

test("a long file is stored in parts that count as one source, each row under its own number", async () => {
  const { board, load } = await importer();
  const rows = `From,To,Type\nAnn Alder,Bo Birch,knew\n${"Ann Alder,Cy Cedar,same as\n".repeat(5000)}Bo Birch,Ann Alder,knew\n`;
  load(rows, { kinds: ["same as="], dryRun: true });
  expect(readdirSync(join(board.dir, "blobs"))).toEqual([]);
  expect(load(rows, { kinds: ["same as="] })).toMatchObject({ added: 1, updated: 1, skipped: 5000 });
  const [{ evidence, sourceCount }] = listMemos(board);
  expect([sourceCount, evidence.map(({ location }) => location).sort()]).toEqual([1, ["row 2", "row 5003"]]);
  expect((await verify(board)).problems).toEqual([]);
});

test("kinds, directions, dates and sums follow the schema, and what has no field is named", async () => {
  const { board, load } = await importer(INVESTIGATION);
  const { notes } = load(`From,To,Type,Date,Amount,Currency,Weight,URL
Ann Alder,Acme Ropes,chair of,13/02/2001,,,1,https://example.org/a
Acme Ropes,Bo Birch,owned by,May 1999,,,,
Acme Ropes,Bo Birch,director,,,,,
Bo Birch,Ann Alder,husband of,,,,,
Bo Birch,Ann Alder,payment,01/02/2003,500,EUR,,`);
  expect(linksOf(board)).toEqual([
    "Ann Alder directed Acme Ropes",
    "Ann Alder family Bo Birch",
    "Bo Birch directed Acme Ropes",
    "Bo Birch owned Acme Ropes",
    "Bo Birch paid Ann Alder",
  ]);
  expect(listMemos(board).map(({ meta }) => meta)).toEqual(
    expect.arrayContaining([
      { kind: "directed", role: "chair", date: "2001-02-13", summary: "Ann Alder chair of Acme Ropes." },
      expect.objectContaining({ kind: "owned", date: "1999-05" }),
      expect.objectContaining({ amount: "500 EUR", date: "2003-02-01" }),
    ]),
  );
  expect(listNodes(board).map(({ meta }) => meta.kind)).toEqual(["organization", "person", "person"]);
  expect(notes.join("\n")).toContain("only in the quotes: weight");
  expect(board.db.column("SELECT url FROM fodder WHERE status = 'pending'")).toEqual(["https://example.org/a"]);

  const odd = "From,To,Type\nAcme Ropes,Ann Alder,hired\nAnn Alder,Bo Birch,same as\n";
  expect(() => load(odd)).toThrow(/Row 2: .*no kind for "hired".*\nRow 3/);
  expect(load(odd, { kinds: ["hired=worked_for:reversed", "same as="] })).toMatchObject({ added: 1, skipped: 1 });
  expect(linksOf(board)).toContain("Ann Alder worked_for Acme Ropes");
});

test.each([
  ["node_id_start,node_id_end,link\n12,10,officer of\n", "file of nodes"],
  ["Source,Target\n0,1\n", "file of nodes"],
  [
    "Source,Target,Date\nAnn Alder,Bo Birch,1816\nAnn Alder,,\nCy Cedar,Bo Birch,before 3 May 1820\n",
    /Row 3: .*empty.*\nRow 4: .*not one date/,
  ],
  ["Source,Target,Name\nAnn Alder,Bo Birch,friends\n", "seems to be an edge list"],
  ["\tAnn\tBo\nAnn\t0\t1\nBo\t1\t0\n", "adjacency matrix"],
  ["digraph G {\n a -> b\n}\n", "DOT"],
  ['<?xml version="1.0"?><graphml></graphml>', "GraphML"],
  ["BEGIN:VCALENDAR\nEND:VCALENDAR\n", "calendar"],
  ["BEGIN:VCARD\nFN:Ann Alder\n", "Line 1: this card has no END"],
  [TREE.replace("CHIL @I4@", "CHIL @I9@"), "no person @I9@"],
  ["@misc{a, title={open, year=1}\n@misc{b, title={x}}", "Line 1: a brace"],
])("a file that is unclear or wrong is refused, and nothing is kept: %#", async (content, message) => {
  const { board, load } = await importer();
  expect(() => load(content, { file: "file.txt" })).toThrow(message);
  expect([listNodes(board), readdirSync(join(board.dir, "blobs"))]).toEqual([[], []]);
});

test("a family tree keeps namesakes apart, also from the board's and when imported again", async () => {
  const { board, load } = await importer();
  expect(load(TREE)).toMatchObject({ added: 5, nodes: { added: 4 } });
  expect(load(TREE)).toMatchObject({ added: 0, unchanged: 5, nodes: { added: 0 } });
  expect(linksOf(board)).toEqual([
    "Ann Alder adoptive_parent_of Bo Smith",
    "Ann Alder married John Smith",
    "Ann Alder parent_of John Smith",
    "John Smith adoptive_parent_of Bo Smith",
    "John Smith parent_of John Smith",
  ]);
  expect(listMemos(board).find(({ symmetric }) => symmetric).meta.date).toBe("1815-05");
  const ansel = Buffer.from(
    "0 HEAD\n1 CHAR ANSEL\n0 @I1@ INDI\n1 NAME Jos\xe2e /M\xb2ller/\n1 BIRT\n2 DATE 1900\n0 TRLR",
    "latin1",
  );
  addNode(board, { name: "José Møller", meta: { born: 1700 } });
  load(ansel);
  expect(listNodes(board).filter(({ name }) => name === "José Møller")).toHaveLength(2);
});

test("an address book gives people, with their mail addresses", async () => {
  const { nodesOf } = await importer();
  const cards = `BEGIN:VCARD\r\nVERSION:2.1\r\nN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=B8l=\r\nler;Jo\r\nEND:VCARD
BEGIN:VCARD\r\nFN:Ann Al\r\n der\r\nORG:Acme\\, Ropes;Sales\r\nitem1.EMAIL;TYPE=work:ann@example.org\r\nEND:VCARD`;
  expect(nodesOf(cards)).toMatchObject([
    { name: "Ann Alder", aliases: ["ann@example.org"], meta: { kind: "person", organization: "Acme, Ropes" } },
    { name: "Jo Møller" },
  ]);
});

test.each([
  ['@string{site = "https://example.org/"}\n@misc{a, url = site # "a" # "b"}', "https://example.org/ab"],
  ["@article{a, journal = {arXiv preprint arXiv:1901.00001}}", "https://arxiv.org/abs/1901.00001"],
  ["@article{a, journal = {CoRR}, volume = {abs/1901.00002}}", "https://arxiv.org/abs/1901.00002"],
  ['@misc{a, url = "https://example.org/" # missing, doi = {10.1000/1}}', "https://doi.org/10.1000/1"],
  ['[{"type": "book", "title": "A", "issued": {}}, {"title": "B", "DOI": "10.1000/2"}]', "https://doi.org/10.1000/2"],
  ["Key,Item Type,Author,Title,DOI,Url,Extra\nK1,book,Alder,A,10.1000/3,,\n", "https://doi.org/10.1000/3"],
  [
    "Key,Item Type,Author,Title,DOI,Url,Extra\nK1,preprint,Alder,A,,,arXiv:1901.00003 [cs]\n",
    "https://arxiv.org/abs/1901.00003",
  ],
])("a reference's address is found wherever it is kept: %#", async (content, url) => {
  const { board, load } = await importer();
  load(content);
  expect(board.db.column("SELECT url FROM fodder")).toEqual([url]);
});

test.each(["csv", "ftm"])(
  "our %s export imports back to the same graph, and adds nothing to its own board",
  async (format) => {
    const { board } = await harbourBoard();
    addNode(board, { name: "Bo Birch", nodeId: "007", aliases: ["=Bo; B"], meta: { note: "" } });
    await say(board, ["cy", "007", "ann"], "Signed a deed", "Cy Cedar, Bo Birch and Ann Alder signed.", {
      meta: { sum: 5, note: "-1" },
    });
    await operate(board.dir, "export", { format, out: "out" });
    const copy = await newBoard();
    await operate(copy.dir, "import", { path: join(board.dir, "out") });
    const graphOf = (each) => ({
      nodes: listNodes(each, { includePrivate: false }),
      memos: listMemos(each, { includePrivate: false })
        .map(({ targetNodeIds, meta, stance, symmetric, lead }) =>
          JSON.stringify({ targetNodeIds, meta, stance, symmetric, lead }),
        )
        .sort(),
    });
    expect(graphOf(copy)).toEqual(graphOf(board));
    expect((await verify(copy)).problems).toEqual([]);
    for (const each of [board, copy]) {
      const { output } = await operate(each.dir, "import", { path: join(board.dir, "out") });
      expect(output).toMatchObject({ added: 0, updated: 0, nodes: { added: 0 } });
    }
  },
);

test("a damaged file of relations is imported or refused with a reason, and never crashes", async () => {
  const { board } = await importer();
  const ftm =
    '{"id":"p","schema":"Person","properties":{"name":["A B"]}}\n{"id":"f","schema":"Family","properties":{"person":["p"],"relative":["q"]}}';
  const graph = '{"nodes":[{"id":"a","name":"A B"},{"id":"b"}],"links":[{"source":"a","target":"b","date":1}]}';
  const damage = fc.tuple(
    fc.constantFrom(GEPHI, TREE, ftm, graph, "BEGIN:VCARD\nFN:A B\nEND:VCARD"),
    fc.nat(300),
    fc.nat(9),
    fc.string({ maxLength: 3 }),
  );
  for (const [text, at, length, inserted] of await fc.sample(damage, { seed: 17, numRuns: 150 })) {
    const place = at % text.length;
    try {
      importFile(board, saved(text.slice(0, place) + inserted + text.slice(place + length)), { dryRun: true });
    } catch (error) {
      expect(error.message).toMatch(/^Nothing was imported/);
    }
  }
});
