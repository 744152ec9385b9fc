import { describe, expect, test } from "vitest";
import { readPage } from "../../src/read/read-page.ts";
import { docx, epub, failure, lines, PROSE, pdf, wrap, zip } from "./files.ts";

describe("PDF", () => {
  test("a sentence runs on over the page, past its header and number", async () => {
    const bodies = [
      "Byron took a villa by the lake, and his physi-\ncian came with him, as did his friend Percy",
      "Shelley, who was a well-\nknown atheist.",
      "They parted in August.",
    ];
    const pages = bodies.map(
      (body, index) => lines("A Summer", { top: 760 }) + lines(body) + lines(`${index + 1}`, { top: 40 }),
    );
    const bytes = pdf(pages, "/Info << /Title (Geneva) /Author (A. Writer) /CreationDate (D:20200501120000Z) >>");
    const page = await readPage(bytes);
    expect(page).toMatchObject({
      title: "Geneva",
      author: "A. Writer",
      date: "2020-05-01",
      text: "Byron took a villa by the lake, and his physician came with him, as did his friend Percy Shelley, who was a well-known atheist.\n\nThey parted in August.",
    });
    expect(page.pages?.map((start) => page.text.slice(start, start + 4))).toEqual(["Byro", "Shel", "They"]);
    expect(bytes.length).toBeGreaterThan(0);
  });

  test("a heading, two columns and a table", async () => {
    const column = wrap(PROSE[0] ?? "", 32).split("\n");
    const drawn = [
      lines("Geneva", { top: 740, size: 20 }),
      lines(column.slice(0, 3).join("\n")),
      lines(column.slice(3).join("\n"), { left: 320 }),
      ...["Name|Born", "Byron|1788"].flatMap((row, y) =>
        row.split("|").map((cell, x) => lines(cell, { top: 500 - y * 14, left: 72 + x * 100 })),
      ),
    ];
    expect(await readPage(pdf([drawn.join("")]))).toMatchObject({
      title: "Geneva",
      text: `Geneva\n\n${PROSE[0]}\n\nName | Born\nByron | 1788`,
    });
  });

  test("a title before a name does not end the paragraph at the foot of a page", async () => {
    const pages = [lines("The house was kept in good order by Mrs."), lines("Godwin, who had a temper.")];
    expect((await readPage(pdf(pages))).text).toBe(
      "The house was kept in good order by Mrs. Godwin, who had a temper.",
    );
  });

  test("pages with no text keep their numbers, and are reported", async () => {
    expect(await readPage(pdf(["", lines("One."), "", lines("Two."), ""]))).toMatchObject({
      text: "One.\n\nTwo.",
      pages: [0, 0, 6, 6, 10],
      warnings: [expect.stringContaining("1, 3, 5")],
    });
  });

  const key = `<${"ab".repeat(32)}>`;
  test.each([
    ["scan", pdf(["q 600 0 0 780 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q"])],
    [
      "encrypted",
      pdf([lines("x")], `/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${key} /U ${key} >>`),
    ],
    ["damaged", pdf([lines("x")]).subarray(0, 60)],
  ])("says when it is %s", async (cause, bytes) => {
    await expect(readPage(bytes)).rejects.toMatchObject(failure("unreadable", new RegExp(cause)));
  });
});

test("DOCX: styles, lists, tables, links, notes and tracked changes", async () => {
  const run = (text: string) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const paragraph = (runs: string, properties = "") => `<w:p><w:pPr>${properties}</w:pPr>${runs}</w:p>`;
  const row = (...cells: string[]) =>
    `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(run(cell))}</w:tc>`).join("")}</w:tr>`;
  const body = [
    paragraph(run("Gäste"), '<w:pStyle w:val="berschrift1"/>'),
    paragraph(
      `${run("By")}${run("ron met ")}<w:del>${run("Keats")}</w:del><w:hyperlink r:id="r1">${run("Shelley")}</w:hyperlink>${run(".")}`,
    ),
    ...["one", "two"].map((text) => paragraph(run(text), '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>')),
    `<w:tbl>${row("Name", "Born")}${row("Byron", "1788")}</w:tbl>`,
  ];
  const bytes = docx(body.join(""), {
    "word/styles.xml": '<w:styles><w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style></w:styles>',
    "word/_rels/document.xml.rels":
      '<Relationships><Relationship Id="r1" Target="https://example.org/s"/></Relationships>',
    "word/footnotes.xml": `<w:footnotes><w:footnote>${paragraph(run("In May."))}</w:footnote></w:footnotes>`,
    "docProps/core.xml":
      "<cp:core><dc:creator>A. Writer</dc:creator><dcterms:created>2020-05-01T00:00:00Z</dcterms:created></cp:core>",
  });
  expect(await readPage(bytes)).toMatchObject({
    title: "Gäste",
    author: "A. Writer",
    date: "2020-05-01",
    text: "Gäste\n\nByron met Shelley.\n\none\ntwo\n\nName | Born\nByron | 1788\n\nIn May.",
    markdown: expect.stringContaining("# Gäste\n\nByron met [Shelley](https://example.org/s).\n\n- one\n- two"),
  });
});

test("EPUB: chapters in reading order", async () => {
  const page = await readPage(epub(["<h1>One</h1><p>First.</p>", "<p>Second.</p>"]));
  expect(page).toMatchObject({ title: "Geneva", author: "A. Writer", date: "1831", text: "One\n\nFirst.\n\nSecond." });
});

test.each([
  [/DRM/, epub(["x"], { "META-INF/encryption.xml": '<e><CipherReference URI="book/text/part%200.xhtml"/></e>' })],
  [/damaged/, docx("<w:p/>").subarray(0, 80)],
  [/neither/, zip({ "a.txt": "a" })],
])("refuses a zip: %s", async (message, bytes) => {
  await expect(readPage(bytes)).rejects.toMatchObject(failure("unreadable", message));
});
