import * as fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { isoDate } from "../../src/read/dates.ts";
import { readPage } from "../../src/read/read-page.ts";
import { docx, epub, failure, lines, PROSE, pdf, read, wrap } from "./files.ts";

const PARAGRAPHS = [...PROSE, "They rowed from Genève to Évian, where Byron’s boat was “nearly lost” in a squall."];
const CLEAN = PARAGRAPHS.join("\n\n");
const wrapped = (width: number) => PARAGRAPHS.map((paragraph) => wrap(paragraph, width)).join("\n\n");
const WRAPPED = wrapped(72);

describe.each(["notes.txt", "notes.md"])("every saved form of %s gives the same text", (url) => {
  test.each<[string, Uint8Array]>([
    ["one line to a paragraph", Buffer.from(CLEAN)],
    ["Windows line ends", Buffer.from(WRAPPED.replaceAll("\n", "\r\n"))],
    ["old Mac line ends", Buffer.from(WRAPPED.replaceAll("\n", "\r"))],
    ["trailing spaces", Buffer.from(WRAPPED.replaceAll("\n", "  \n"))],
    ["extra blank lines", Buffer.from(`\n\n${WRAPPED.replaceAll("\n\n", "\n\n\n")}\n\n\x1a`)],
    ["no-break spaces", Buffer.from(WRAPPED.replace("Lord Byron", "Lord\u00a0Byron"))],
    ["decomposed accents", Buffer.from(WRAPPED.normalize("NFD"))],
    ["a byte-order mark", Buffer.from(`\ufeff${WRAPPED}`)],
    ["UTF-16", iconv.encode(WRAPPED, "utf-16")],
    ["windows-1252", iconv.encode(WRAPPED, "windows-1252")],
  ])("%s", async (_, bytes) => {
    expect((await readPage(bytes, { url })).text).toBe(CLEAN);
  });

  test("wrapped at any width", async () => {
    for (let width = 30; width <= 130; width++) expect((await read(wrapped(width), { url })).text).toBe(CLEAN);
  });
});

test("every format gives the same text", async () => {
  const html = PROSE.map((paragraph) => `<p>${wrap(paragraph, 60)}</p>`).join("");
  const files = [
    Buffer.from(html),
    epub([html]),
    docx(PROSE.map((paragraph) => `<w:p><w:r><w:t>${paragraph}</w:t></w:r></w:p>`).join("")),
    pdf([PROSE.map((paragraph, index) => lines(wrap(paragraph, 70), { top: 700 - index * 56 })).join("")]),
  ];
  const pages = await Promise.all(files.map((bytes) => readPage(bytes)));
  expect(pages.map(({ format }) => format)).toEqual(["html", "epub", "docx", "pdf"]);
  for (const { text } of pages) expect(text).toBe(PROSE.join("\n\n"));
});

describe("plain text", () => {
  test.each([
    ["a list of names", "Lord Byron\nMary Shelley\nJohn Keats"],
    ["a letter's head", "From: Mary Shelley, at Albion House in Marlow, Buckinghamshire\nTo: Leigh Hunt"],
    [
      "a sentence to a line",
      "Byron left England in April 1816 and never came back.\nShelley drowned in the Gulf of Spezia in July 1822.\nKeats died in Rome in February 1821.",
    ],
    [
      "an index",
      "Harness, a school-fellow of the poet\nHarrogate, trip to\nHarrow\nHawthorne\nHeber\nHobhouse\nHoppner\nHunt, Leigh\nHodgson, Rev. F.",
    ],
    ["names with underscores", "See my_file_name and __init__ at a_b@example.org."],
  ])("keeps %s", async (_, text) => {
    expect((await read(text)).text).toBe(text);
  });

  test.each([
    ["Percy Bysshe\nShelley met Lord\nByron at Geneva.", "Percy Bysshe Shelley met Lord Byron at Geneva."],
    ["Byron met his half-\nsister, Augusta.", "Byron met his half-sister, Augusta."],
    ["The poet Shel-\nley wrote. Shelley sailed.", "The poet Shelley wrote. Shelley sailed."],
    ["He read _Childe\nHarold_ aloud.[12] She listened.", "He read Childe Harold aloud. She listened."],
    ["Guests:\n- Byron, who came\n  late\n- Polidori", "Guests:\n\nByron, who came late\nPolidori"],
    ["He lent him 4800_l_. in _May_.", "He lent him 4800l. in May."],
    ["Name\tBorn\nByron\t1788", "Name | Born\nByron | 1788"],
    ["red \x1b[31malert\x07 \u202eok", "red alert ok"],
    ["\x1b[32mok\x1b[0m ".repeat(20), "ok ".repeat(20).trim()],
  ])("%j", async (source, text) => {
    expect((await read(source)).text).toBe(text);
  });

  test("indented verse keeps its lines", async () => {
    const verse = "I met a traveller from an antique land\nWho said: two vast and trunkless legs of stone";
    expect((await read(`${WRAPPED}\n\n${verse.replace(/^/gm, "    ")}`)).text).toBe(`${CLEAN}\n\n${verse}`);
  });

  test("indented prose is unwrapped, though each line begins with a capital", async () => {
    const summary = "Illness in February--Rally in the Spring--A Second Summer at Kentish\nTown--Voyage to Italy.";
    const { text } = await read(`${WRAPPED}\n\n${summary.replace(/^/gm, "  ")}`);
    expect(text).toBe(`${CLEAN}\n\n${summary.replace("\n", " ")}`);
  });

  test("a chapter's title is a heading, and a sentence about one is not", async () => {
    const { markdown } = await read("CHAPTER IV.\nGENEVA\n\nChapter 5 tells the rest.");
    expect(markdown).toBe("## CHAPTER IV. GENEVA\n\nChapter 5 tells the rest.");
  });

  test("a Project Gutenberg book gives its title and author, and loses its frame", async () => {
    const head =
      "Title: A Summer\n       at Geneva\n\nAuthor: A. Writer\n\n*** START OF THIS PROJECT GUTENBERG EBOOK A SUMMER ***";
    const page = await read(`${head}\n\n${WRAPPED}\n\n*** END OF THIS PROJECT GUTENBERG EBOOK ***\n\nThe licence.`);
    expect(page).toMatchObject({ title: "A Summer at Geneva", author: "A. Writer", language: "en", text: CLEAN });
  });

  test("data and code keep their lines", async () => {
    const json = '{\n  "a": "_b_",\n  "c": [1]\n}';
    expect(await read(json, { contentType: "application/json" })).toMatchObject({
      text: json,
      markdown: `\`\`\`\n${json}\n\`\`\``,
    });
  });
});

test("Markdown loses its markup, and keeps its front matter and links", async () => {
  const source = `---\ntitle: "Geneva"\nauthor: A. Writer\ndate: 2020-05-01\n---\n# The *party*\n\n**Lord\nByron** met [Shelley](people/shelley).[^1]\n\n- one\n- two\n\n| Name | Born |\n|---|---|\n| Byron | 1788 |\n\n[^1]: In May.`;
  expect(await read(source, { url: "https://example.org/notes.md?raw=1", contentType: "text/plain" })).toMatchObject({
    format: "markdown",
    title: "Geneva",
    author: "A. Writer",
    date: "2020-05-01",
    text: "The party\n\nLord Byron met Shelley.\n\none\ntwo\n\nName | Born\nByron | 1788\n\nIn May.",
    links: [{ url: "https://example.org/people/shelley", text: "Shelley" }],
  });
});

test.each([
  ["2019-11-18T23:30:00-08:00", "2019-11-18"],
  ["D:20200102030405Z", "2020-01-02"],
  ["Mon, 3 June 1816 10:00", "1816-06-03"],
  ["June 3rd, 1816", "1816-06-03"],
  ["June 1816", "1816-06"],
  ["3.6.1816", "1816-06-03"],
  ["01/02/2024", undefined],
  ["2023-02-30", undefined],
  ["0001-01-01", undefined],
])("the date %s is %s", (written, iso) => {
  expect(isoDate(written)).toBe(iso);
});

test.each([
  ["\0\0\0\x18ftypheic", /HEIC/],
  ["!BDN\0\0", /PST/],
  ["\xd0\xcf\x11\xe0\xa1\xb1", /damaged/],
  ["\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01\0\0\0", /binary/],
])("refuses %j", async (start, message) => {
  await expect(readPage(Buffer.from(start, "latin1"), { url: "a.txt" })).rejects.toMatchObject(
    failure("unreadable", message),
  );
});

test("whatever goes in, the text is clean", async () => {
  const pieces = [
    ..."\n\n\r\t \u00a0\u00ad\u0301\u2028\u200b\x1b\x85-_*#|`e",
    "word",
    "<p>",
    "</p>",
    "<pre>",
    "<br>",
    "<li>",
    "<table><tr><th>",
    "<td>",
    "<a href=x>",
    "<sup>[1]</sup>",
    "&#xd800;",
    "&#1;",
    "😀",
  ];
  const source = fc
    .array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" })
    .map((parts) => `${"Start ".repeat(50)}${parts.join("")}`);
  const property = fc.asyncProperty(source, fc.constantFrom("a.txt", "a.md", "a.html"), async (written, url) => {
    const { text } = await read(written, { url });
    expect(text).toBe(text.normalize("NFC").toWellFormed().trim());
    expect(text).not.toMatch(/(?!\n)\p{Cc}|\n\n\n| \n/u);
  });
  await fc.assert(property, { numRuns: 600 });
});
