import { expect, test } from "vitest";
import { readPage } from "../../src/read/read-page.ts";
import { docx, epub, failure, zip } from "./files.ts";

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
  [/archive/, zip({ "a.txt": "a" })],
])("refuses a zip: %s", async (message, bytes) => {
  await expect(readPage(bytes)).rejects.toMatchObject(failure("unreadable", message));
});
