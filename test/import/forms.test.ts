import * as fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readSettingsFile } from "../../src/config/settings-file.ts";
import { CorkboardError, getFodder, ingest } from "../../src/index.ts";
import { readDelimited } from "../../src/read/tables/delimited.ts";
import { newBoard } from "../support/board.ts";
import { importer, saved } from "./support.ts";
import { workbook } from "./workbook.ts";

const ROWS = [
  ["name", "aliases", "kind"],
  ["Brontë, Charlotte", "Currer Bell", "person"],
  ["Émile Zola", "Zola|É. Zola", "person"],
  ["Müller & Söhne", "", "company"],
];
const NODES = [
  {
    nodeId: "bronte-charlotte",
    name: "Brontë, Charlotte",
    aliases: ["Currer Bell"],
    meta: { kind: "person" },
    private: false,
  },
  { nodeId: "emile-zola", name: "Émile Zola", aliases: ["Zola", "É. Zola"], meta: { kind: "person" }, private: false },
  { nodeId: "muller-sohne", name: "Müller & Söhne", aliases: [], meta: { kind: "company" }, private: false },
];
const table = (delimiter, rows = ROWS) =>
  rows.map((row) => `${row.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter)}\n`).join("");
const CLEAN = table(",");
const OBJECTS = NODES.map(({ name, aliases, meta }) => ({ name, aliases, ...meta }));

/** The ways in which any text file gets saved. */
const SAVED_AS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => iconv.encode(text, "utf-16le", { addBOM: true }),
  "UTF-16 with no mark": (text) => iconv.encode(text, "utf-16be"),
  "Windows-1252": (text) => iconv.encode(text, "windows-1252"),
  "Windows line ends": (text) => text.replaceAll("\n", "\r\n"),
  "old Mac line ends": (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
};

const FORMS = {
  ...Object.fromEntries(Object.entries(SAVED_AS).map(([form, save]) => [form, save(CLEAN)])),
  "separate accents": CLEAN.normalize("NFD"),
  semicolons: table(";"),
  tabs: table("\t"),
  "a declared delimiter": `sep=;\n${table(";")}`,
  "headers in capitals": CLEAN.replace("name,aliases,kind", "Name , ALIASES,Kind"),
  "empty rows": `\n,,\n${CLEAN.replaceAll("\n", "\n,,\n\n")}`,
  "a title": `Names\nExported 2024-01-05, by "the archive"\n\n${CLEAN}`,
  "a title over semicolons": `People, places, and firms;;\n${table(";")}`,
  "a footer": `${CLEAN}\nPrinted on 5 May 2024\n`,
  "a total": `${CLEAN}Total,3,\n`,
  "a repeated header": `${CLEAN}\ufeff${CLEAN}`,
  "spaces and quotes": table(
    ", ",
    ROWS.map((row) => row.map((cell) => `"${cell.replace(", ", ",\u00a0")}" `)),
  ),
  "a delimiter ending each row": CLEAN.replaceAll("\n", ",\n"),
  "row numbers": table(
    ",",
    ROWS.map((row, at) => [at ? String(at - 1) : "", ...row]),
  ),
  "other column order": table(
    ",",
    ROWS.map((row) => row.toReversed()),
  ),
  "aliases parted by semicolons": CLEAN.replace("|", "; "),
  "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  xlsx: workbook({ Notes: [["Read me"]], People: [["Our circle"], [], ...ROWS] }),
  JSON: JSON.stringify(OBJECTS),
  "JSON in a wrapper, edited by hand": `{"nodes": [ // ours\n${OBJECTS.map((each) => `${JSON.stringify(each)},`).join("\n")}]}`,
  "JSON Lines": OBJECTS.map((each) => `${JSON.stringify(each)}\r\n\r\n`).join(""),
};

test("every saved form of a table gives the same nodes", async () => {
  const { nodesOf } = await importer();
  for (const [form, content] of Object.entries({ clean: CLEAN, ...FORMS }))
    expect(nodesOf(content), form).toEqual(NODES);
});

test("a list keeps the commas in its names", async () => {
  const { nodesOf } = await importer();
  const lists = [
    ["Brontë, Charlotte\n\nÉmile Zola\n", "names.txt"],
    ["# Writers\n- Brontë, Charlotte\n- Émile Zola", "names.md"],
    ['Name\n"Brontë, Charlotte"\nÉmile Zola', "names.csv"],
    ['"Brontë, Charlotte"\nÉmile Zola', "names.csv"],
    ['["Brontë, Charlotte", "Émile Zola"]', "names.json"],
    [workbook({ Sheet1: [["Brontë, Charlotte"], ["Émile Zola"]] }), "names.xlsx"],
  ];
  for (const [content, file] of lists) {
    expect(
      nodesOf(content, { file }).map(({ name }) => name),
      file,
    ).toEqual(["Brontë, Charlotte", "Émile Zola"]);
  }
});

test("a guessed code page is reported, and a doubtful one must be named", async () => {
  const { load, nodesOf } = await importer();
  expect(load(FORMS["Windows-1252"], { dryRun: true }).notes[0]).toContain("read as windows-1252");
  const chinese = iconv.encode("name,kind\n胡适,person\n", "gbk");
  expect(() => load(chinese)).toThrow("code page is unclear");
  expect(nodesOf(chinese, { encoding: "gbk" })[0].name).toBe("胡适");
});

test.each([
  ["", "It is empty"],
  ["who,kind\nAda,person\n", 'No column is called "name" (it starts: who, kind)'],
  ['name,kind\nAda,person\n"Bob,person\nCy,person\n', 'Row 3: a quotation mark (") is never closed'],
  ["name,kind\nLovelace, Ada,person\n", 'Row 2: "person" stands in column 3, which has no header'],
  ["name,Name\nAda,Bob\n", "Two of its columns hold the name"],
  ['{"name": "Ada"}\n{"name": "Bob"\n', "Line 2 is not valid JSON"],
  ["%PDF-1.7\n", "Add it with `ingest`"],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), "old or password-protected"],
  [workbook({ Sheet1: ROWS }).subarray(0, 300), "damaged or cut short"],
])("a file that cannot be read says why: %#", async (content, cause) => {
  const { load } = await importer();
  expect(() => load(content)).toThrow(cause);
});

test("any cells survive being written as CSV and read back", async () => {
  const cell = fc.stringMatching(/^[a-zé]([a-z ,;|"\t\n]*[a-z"])?$/);
  const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 5 });
  const property = fc.property(rows, fc.constantFrom(",", ";", "\t"), (written, delimiter) => {
    const text = written.map((row) => row.map((each) => `"${each.replaceAll('"', '""')}"`).join(delimiter)).join("\n");
    expect(readDelimited(text, delimiter).map(({ cells }) => cells)).toEqual(written);
  });
  await fc.assert(property, { seed: 6, numRuns: 200 });
});

test("a damaged file of any kind is imported or refused with a reason, and never crashes", async () => {
  const { load } = await importer();
  const samples = [
    CLEAN,
    FORMS.JSON,
    FORMS["JSON Lines"],
    FORMS.xlsx,
    "@misc{a,\n title={T},\n url={https://example.org}}",
    "TY  - JOUR\nUR  - https://example.org\n",
  ];
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('",;\n{}[]\\:@ a1\xff', "latin1"))), {
    maxLength: 4,
  });
  const property = fc.property(fc.constantFrom(...samples), damage, (sample, changes) => {
    const bytes = Buffer.from(sample);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    try {
      expect(load(bytes, { dryRun: true }).updated).toBe(0);
    } catch (error) {
      expect(error).toBeInstanceOf(CorkboardError);
    }
  });
  await fc.assert(property, { seed: 6, numRuns: 300 });
});

test.each([
  ["letter.txt", "A Summer\n\nShelley met Byron at Sécheron, and they\nsailed to Chillon.\n"],
  ["letter.md", "# A Summer\n\nShelley met **Byron** at Sécheron.\n\n- They sailed to Chillon.\n"],
  ["letter.html", '<meta charset="utf-8">\n<title>A Summer</title>\n<p>Shelley met Byron\nat Sécheron.</p>\n'],
])("every saved form of %s is ingested as the same source", async (name, clean) => {
  const board = await newBoard();
  const [first] = (await ingest(board, [saved(clean, name)])).sources;
  expect(getFodder(board, first.fodderId).text).toContain("Shelley met Byron at Sécheron");
  for (const [form, save] of Object.entries(SAVED_AS)) {
    const { sources } = await ingest(board, [saved(save(clean), name)]);
    expect(sources, form).toMatchObject([{ fodderId: first.fodderId, title: first.title, isNew: false }]);
  }
});

test("every saved form of config.toml gives the same settings, or asks for UTF-8", () => {
  const clean = '# Réglages\n[llm]\ncache_path = "réponses"\n[budget]\nmax_usd = 2.5\n';
  for (const [form, save] of Object.entries(SAVED_AS)) {
    const settings = readSettingsFile(saved(save(clean), "config.toml"));
    expect(settings, form).toEqual({ llm: { cache_path: "réponses" }, budget: { max_usd: 2.5 } });
  }
  expect(() => readSettingsFile(saved(iconv.encode(clean, "gbk"), "config.toml"))).toThrow("Save it as UTF-8");
});
