import { expect, test } from "vitest";
import { readPage } from "../../src/read/read-page.ts";
import { docx, failure, read, zip } from "./files.ts";
import {
  compoundFile,
  docStreams,
  LETTER_TEXT,
  letterOdt,
  openDocument,
  paragraph,
  relationships,
  run,
} from "./office-files.ts";

const textOf = async (bytes: Uint8Array) => (await readPage(bytes)).text;
const marksOf = ({ text, structure }, unit: string) =>
  structure.marks
    .filter((mark) => mark.unit === unit && mark.label)
    .map(({ start, label }) => `${label}: ${text.slice(start, start + 8)}`);

test("DOCX: headers, comments, notes and embedded parts stand once, where they belong", async () => {
  const head = `<w:hdr>${paragraph(run("Halden Freight"))}</w:hdr>`;
  const body = [
    paragraph(
      run("Marta Oyelaran signed"),
      '<w:r><w:footnoteReference w:id="7"/></w:r>',
      run(" it. Ines Carvalho left."),
    ),
    paragraph(run("We accept."), '<w:r><w:commentReference w:id="0"/></w:r>'),
    '<w:altChunk r:id="part.html"/>',
  ];
  const page = await readPage(
    docx(body.join(""), {
      "word/_rels/document.xml.rels": relationships(
        ["header", "h1.xml"],
        ["header", "h2.xml"],
        ["footer", "f.xml"],
        ["aFChunk", "part.html"],
      ),
      "word/h1.xml": head,
      "word/h2.xml": head,
      "word/f.xml": `<w:ftr>${paragraph(run("Page 1 of 9"))}${paragraph(run("Registered in Oslo"))}</w:ftr>`,
      "word/part.html": "<p>Embedded words.</p>",
      "word/footnotes.xml": `<n><w:footnote w:id="7">${paragraph(run("She was ill."))}</w:footnote></n>`,
      "word/comments.xml": `<n><w:comment w:id="0" w:author="Tobias Wendt">${paragraph(run("I object."))}</w:comment></n>`,
    }),
  );

  expect(page.text.split("\n\n")).toEqual([
    "Halden Freight",
    "Marta Oyelaran signed it.",
    "She was ill.",
    "Ines Carvalho left.",
    "We accept.",
    "Comment by Tobias Wendt: I object.",
    "Embedded words.",
    "Registered in Oslo",
  ]);
  expect(marksOf(page, "note")).toEqual([
    "page header: Halden F",
    "1: She was ",
    "comment by Tobias Wendt: Comment ",
    "page footer: Register",
  ]);
  expect(page.structure.speakers).toMatchObject([{ name: "Tobias Wendt" }]);
});

const RAISED = '<w:vertAlign w:val="superscript"/>';
const field = (data: string) => `<w:r><w:fldChar><w:ffData>${data}</w:ffData></w:fldChar></w:r>`;
test.each([
  ["met Wendt there", [run("met Wendt"), run("3", RAISED), run(" there")]],
  ["40 m² on the 3rd", [run("40 m"), run("2", RAISED), run(" on the 3"), run("rd", RAISED)]],
  [
    "By: Bo",
    [
      run("By: "),
      field('<w:ddList><w:result w:val="1"/><w:listEntry w:val="Al"/><w:listEntry w:val="Bo"/></w:ddList>'),
    ],
  ],
  [
    "☒ Paid ☐",
    [
      field("<w:checkBox><w:checked/></w:checkBox>"),
      run(" Paid "),
      field('<w:checkBox><w:default w:val="0"/></w:checkBox>'),
    ],
  ],
  [
    "Name:",
    [
      run("Name:"),
      `<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>${run("Click here")}</w:sdtContent></w:sdt>`,
    ],
  ],
  ["still here", [run("still here", '<w:strike w:val="0"/>')]],
  ["Ann Lee | Bo Chan", [run("Ann Lee"), "<w:r><w:tab/><w:tab/></w:r>", run("Bo Chan")]],
  ["1. Parties", [run("1."), "<w:r><w:tab/></w:r>", run("Parties")]],
])("DOCX: %s", async (text, runs) => {
  expect(await textOf(docx(paragraph(...runs)))).toBe(text);
});

test("DOCX: struck and hidden words are left out and named, also when a style hides them", async () => {
  const body = paragraph(
    run("It was "),
    run("not ", '<w:rStyle w:val="x"/>'),
    run("paid to "),
    run("Wendt ", "<w:dstrike/>"),
    run("Lee."),
  );
  const styles = '<w:styles><w:style w:styleId="x"><w:rPr><w:vanish/></w:rPr></w:style></w:styles>';

  expect(await readPage(docx(body, { "word/styles.xml": styles }))).toMatchObject({
    text: "It was paid to Lee.",
    warnings: ["Struck-out or hidden text was left out: not … Wendt"],
  });
});

test("ODT", async () => {
  expect(await readPage(letterOdt())).toMatchObject({ format: "odt", text: LETTER_TEXT });
});

test.each([
  ["José € 林 😀", String.raw`Jos\'e9 \'80 \u26519? {\uc2\u-10179\'3f\'3f\u-8704\'3f\'3f}`],
  [
    "Анна and 山川",
    String.raw`{\fonttbl{\f1\fcharset204 A;}{\f2\fcharset128 B;}}{\f1\'c0\'ed\'ed\'e0} and {\f2\'8e\'52\'90\'ec}`,
  ],
  ["Zoë 林", "Zoë 林"],
  ["Paid to Lee.", String.raw`Paid to {\strike Wendt }{\v not }{\deleted Chan }Lee.`],
  [
    "See this {x}",
    String.raw`See {\field{\*\fldinst HYPERLINK "a"}{\fldrslt this}} {\pict\bin3 }}}}{\*\unknown no}\{x\}`,
  ],
  ["A | B\nC | D\n\nEnd", String.raw`\trowd\intbl A\cell B\cell\row\intbl C\cell D\cell\row\pard End`],
  ["Ann left.\n\nShe was ill.\n\nBo stayed.", String.raw`Ann left.{\super\chftn}{\footnote She was ill.} Bo stayed.`],
  [
    "By Bo",
    String.raw`By {\field{\*\fldinst FORMDROPDOWN {\*\formfield{\fftype2\ffres1{\*\ffname n}{\*\ffl Al}{\*\ffl Bo}}}}}`,
  ],
])("RTF: %j", async (text, body) => {
  expect(await read(`{\\rtf1\\ansi ${body}}`)).toMatchObject({ format: "rtf", text });
});

test("RTF: says when it is cut short", async () => {
  expect((await read("{\\rtf1 Half a sen")).warnings).toEqual([expect.stringContaining("cut short")]);
});

test("DOC: gives a field's result and not its code", async () => {
  const bytes = compoundFile(docStreams('Łukasz met \x13 HYPERLINK "a" \x14José\x15.\rThe end.\r'));
  expect(await readPage(bytes)).toMatchObject({ format: "doc", text: "Łukasz met José.\n\nThe end." });
});

test.each([
  [/encrypted/, { EncryptedPackage: Buffer.alloc(9) }],
  [/LibreOffice/, { Workbook: Buffer.alloc(9) }],
  [/damaged/, { WordDocument: docStreams("a").WordDocument }],
])("refuses an Office file: %s", async (message, streams) => {
  await expect(readPage(compoundFile(streams))).rejects.toMatchObject(failure("unreadable", message));
});

test("PPTX: slides in their shown order, with speaker's notes and no slide numbers", async () => {
  const shape = (text: string, type = "body") =>
    `<p:sp><p:ph type="${type}"/><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:sp>`;
  const page = await readPage(
    zip({
      "ppt/presentation.xml": '<p><p:sldId id="256" r:id="slides/b.xml"/><p:sldId id="257" r:id="slides/a.xml"/></p>',
      "ppt/_rels/presentation.xml.rels": relationships(["slide", "slides/a.xml"], ["slide", "slides/b.xml"]),
      "ppt/slides/a.xml": shape("Wendt owns it.") + shape("2", "sldNum"),
      "ppt/slides/b.xml": shape("The trust", "title"),
      "ppt/slides/_rels/b.xml.rels": relationships(["notesSlide", "../n.xml"]),
      "ppt/n.xml": shape("Do not name him."),
    }),
  );

  expect(page).toMatchObject({
    format: "slides",
    title: "The trust",
    text: "The trust\n\nDo not name him.\n\nWendt owns it.",
  });
  expect(marksOf(page, "slide")).toEqual(["1: The trus", "2: Wendt ow"]);
});

test("ODS: repeated cells and rows keep their numbers, and empty ones cost nothing", async () => {
  const cell = (text: string, times = 1) =>
    `<table:table-cell table:number-columns-repeated="${times}"><text:p>${text}</text:p></table:table-cell>`;
  const row = (cells: string, times = 1) =>
    `<table:table-row table:number-rows-repeated="${times}">${cells}</table:table-row>`;
  const rows = [
    row(cell("Name") + cell("In") + cell("Out")),
    row(cell("", 16000), 3),
    row(cell("Ann Lee") + cell("5", 2)),
    row(cell("", 16000), 1e6),
  ];
  const page = await readPage(
    openDocument("spreadsheet", `<table:table table:name="Fees">${rows.join("")}</table:table>`),
  );

  expect(page.text).toBe("Name | In | Out\nName: Ann Lee | In: 5 | Out: 5");
  expect([...marksOf(page, "sheet"), ...marksOf(page, "row")]).toEqual([
    "Fees: Name | I",
    "1: Name | I",
    "5: Name: An",
  ]);
});

test.each([
  ["a title above", "Fees\n\nwho;paid\nAnn Lee;1,50", "who: Ann Lee | paid: 1,50"],
  ["known headings", 'from,to\n"Lee, Ann",Bo Chan', "from: Lee, Ann | to: Bo Chan"],
  ["a NUL in a cell", 'who,post,paid\n"Ann Lee"\0,clerk,1', "who: Ann Lee | post: clerk | paid: 1"],
  ["a second table", "who,paid\nAnn Lee,1\n\nship,tons\nHalden,9", "ship: Halden | tons: 9"],
  ["a gap in one table", "who,paid\nAnn Lee,1\n\nBo Chan,9", "who: Bo Chan | paid: 9"],
  ["no headings, so that no name is copied into other rows", "Ann Lee,Bo Chan\nCy Dunn,Di Eze", "Cy Dunn | Di Eze"],
  ["no headings, and numbers", "Ann Lee,director,5\nCy Dunn,clerk,7", "Cy Dunn | clerk | 7"],
])("CSV with %s", async (_name, csv, lastRow) => {
  expect((await read(csv, { url: "a.csv" })).text.split("\n").at(-1)).toBe(lastRow);
});

test("subtitles become sentences, with their times and speakers", async () => {
  const srt = await read(
    "1\r\n00:00:01,000 --> 00:00:03,000\r\nI saw <i>Marta</i>\r\n\r\n2\r\n01:02:03,000 --> 01:02:06,000\r\nOyelaran pay\r\n500\r\n",
  );
  const vtt = await read(
    "WEBVTT\n\nNOTE not said\n\nintro\n00:01.000 --> 00:02.000 align:start\n<v Ann Lee>I paid &amp; left.\n\n00:02.000 --> 00:04.000\n<v Bo Chan>I did not.",
  );

  expect(srt.text).toBe("I saw Marta Oyelaran pay 500");
  expect(marksOf(srt, "time")).toEqual(["00:00:01: I saw Ma", "01:02:03: Oyelaran"]);
  expect(vtt.text).toBe("Ann Lee: I paid & left.\n\nBo Chan: I did not.");
  expect(vtt.structure.speakers.map(({ name }) => name)).toEqual(["Ann Lee", "Bo Chan"]);
});

test("a name split at a line's end is joined, and a compound is not", async () => {
  const { text } = await read(
    "The members of the trust heard a long report from Marta Oye-\nlaran about the lease, which had been drawn up by a London-\nbased firm on the following morning.",
  );
  expect(text).toMatch(/Marta Oyelaran .* London-based/);
});

test("a few names in Shift JIS are read with no false alarm", async () => {
  const page = await readPage(Buffer.from("8e5290ec89d48e712c9058936388ea98590a", "hex"));
  expect(page).toMatchObject({ text: "山川花子,森田一郎", warnings: [expect.not.stringContaining("look wrong")] });
});
