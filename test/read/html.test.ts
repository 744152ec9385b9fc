import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { dropComments } from "../../src/read/html/boilerplate.ts";
import model from "../../src/read/html/classifier/content.model.json" with { type: "json" };
import { addContextFeatures } from "../../src/read/html/classifier/context.ts";
import { addPageFeatures } from "../../src/read/html/classifier/features.ts";
import { addLexiconFeatures, weightTable } from "../../src/read/html/classifier/lexicon.ts";
import { Matrix } from "../../src/read/html/classifier/matrix.ts";
import { outlineOf } from "../../src/read/html/classifier/outline.ts";
import { readabilityContent } from "../../src/read/html/fallback.ts";
import { parseHtml } from "../../src/read/html/parse.ts";
import { readPage } from "../../src/read/read-page.ts";
import { newsPage, PROSE, readHtml } from "./files.ts";

const paragraphs = (texts: string[]) => texts.map((text) => `<p>${text}</p>`).join("");

describe("main content", () => {
  test("an article is kept and its surroundings are not", async () => {
    const page = await readHtml(
      newsPage(`${paragraphs(PROSE).replace("Lord Byron", '<a href="byron">Lord Byron</a>')}`),
    );
    expect(page.text.replace("A wet summer\n\n", "")).toBe(PROSE.join("\n\n"));
    expect(page.markdown).toContain("near [Lord Byron](https://example.org/a/byron) on");
    expect(page.links.slice(0, 2)).toEqual([
      { url: "https://example.org/a/byron", text: "Lord Byron" },
      { url: "https://example.org/Home", text: "Home" },
    ]);
    expect(page).toMatchObject({ title: "A wet summer", language: "en-GB", warnings: [] });
  });

  test("a very long article is kept to its end", async () => {
    const texts = Array.from({ length: 900 }, (_, index) =>
      index % 5 === 3 ? `"No," he said, ${index} times.` : `${index}. ${PROSE[index % 3]}`,
    );
    expect((await readHtml(newsPage(paragraphs(texts)))).text).toContain(texts.join("\n\n"));
  });

  test("a table and a list of links inside an article are kept", async () => {
    const names = ["Byron", "Shelley", "Polidori", "Clairmont"];
    const table = `<table><tr><th>Guest<th>Came${names.map((name) => `<tr><td><a href="/${name}">${name}</a><td>1816`).join("")}</table>`;
    const list = `<p>The guests were:</p><ul>${names.map((name) => `<li><a href="/${name}">${name}</a>`).join("")}</ul>`;
    const { text } = await readHtml(newsPage(`<p>${PROSE[0]}</p>${table}<p>${PROSE[1]}</p>${list}<p>${PROSE[2]}</p>`));
    expect(text).toContain("Guest | Came\nByron | 1816\nShelley | 1816\nPolidori | 1816\nClairmont | 1816");
    expect(text).toContain(`The guests were:\n\n${names.join("\n")}`);
  });

  test("pointers to other stories and slide counters are left out", async () => {
    const between =
      '<p>Read more: <a href="/b">Why the lake was so very cold in the year without a summer</a></p><p>Image 2 of 5</p>';
    expect(
      (await readHtml(newsPage(paragraphs(PROSE) + between + paragraphs([`Later. ${PROSE[0]}`])))).text,
    ).not.toMatch(/Read more|Image/);
  });

  test("comments are dropped from under an article, and kept in a discussion, whatever the model says", () => {
    const keptOf = (type: string, lead: string[]) => {
      const head = `<script type="application/ld+json">{"@type":"${type}"}</script>`;
      const outline = outlineOf(parseHtml(`${head}${paragraphs(lead)}<div id="comments">${paragraphs(PROSE)}</div>`));
      const kept = outline.leaves.map(() => true);
      dropComments(outline, kept);
      return kept.filter(Boolean).length - lead.length;
    };
    expect(keptOf("NewsArticle", [...PROSE, ...PROSE])).toBe(0);
    expect(keptOf("NewsArticle", ["Who was at Geneva?"])).toBe(3);
    expect(keptOf("DiscussionForumPosting", [...PROSE, ...PROSE])).toBe(3);
  });

  test("hidden text in an article is left out", async () => {
    const hidden =
      '<p style="display: none">This paragraph, which no visitor sees, is as long as the others, and reads like them.</p>';
    expect((await readHtml(newsPage(`<p>${PROSE[0]}</p>${hidden}${paragraphs(PROSE.slice(1))}`))).text).not.toContain(
      "visitor",
    );
  });

  test("a MediaWiki article keeps its infobox, and loses its marks and navigation", async () => {
    const { text } =
      await readHtml(`<div id="side"><a href="/">Main page</a></div><div id="mw-content-text"><div class="hatnote">For others, see Byron.</div>
      <table class="infobox"><tr><th>Children<td><ul><li><a href="/Ada">Ada</a><li>Allegra</ul></table>
      <h2>Life<span class="mw-editsection">[edit]</span></h2><p>He was a poet.<sup class="reference"><a href="#n">[12]</a></sup> He swam.<sup>[<i>citation needed</i>]</sup></p>
      <table class="navbox"><tr><th>Poets<td>Keats</table></div>`);
    expect(text).toBe("Children | Ada; Allegra\n\nLife\n\nHe was a poet. He swam.");
  });

  test("the model was trained on the features that the code makes", () => {
    const outline = outlineOf(parseHtml("<p>One"));
    const matrix = new Matrix(1);
    addPageFeatures(matrix, outline);
    addLexiconFeatures(matrix, outline, { names: weightTable([]), words: weightTable([]) });
    addContextFeatures(matrix, outline, [1]);
    expect(matrix.width).toBe(model.features);
  });

  test("the model holds numbers and no text", () => {
    expect(
      JSON.stringify(model).replace(/"(?:features|names|words|first|second|depth|columns|thresholds|leaves)"/g, ""),
    ).toMatch(/^[\d.,:e[\]{}+-]+$/);
  });

  test("a page whose only prose is marked as navigation goes to the fallback", async () => {
    expect((await readHtml(`<h1>Geneva</h1><nav>${paragraphs(PROSE)}</nav>`)).text).toContain(PROSE[1]);
  });

  test("the fallback reads an article without running its scripts", async () => {
    const content = await readabilityContent(
      newsPage(`${paragraphs(PROSE)}<script>document.body.textContent = "ran"</script>`),
    );
    expect(content).toContain(PROSE[1]);
  });
});

test.each([
  ["", ""],
  ['<div id="root"></div><script>load("<p>no</p>")</script>', ""],
  [
    "<nav><a href=/>Home</a></nav><h1>Note</h1><p>Byron met Shelley.<footer>Imprint</footer>",
    "Note\n\nByron met Shelley.",
  ],
  ["<p>one<br>two<br><br>three", "one\ntwo\n\nthree"],
  ["<p>Shel&shy;ley &amp;&nbsp;<b>B</b>yron, 5 m<sup>2</sup>", "Shelley & Byron, 5 m2"],
  ['<p>Byron<sup><a href="#fn1">1</a></sup> swam<a href="#fn2">[2]</a>.', "Byron swam."],
  ["<p><span>Author</span><span>Mary Shelley</span>", "Author Mary Shelley"],
  [
    '<p>Byron<span class="tooltip-text">a poet</span><span hidden>x</span> swam<svg><title>icon</title></svg>.',
    "Byron swam.",
  ],
  ["<p><cite>Geneva (Reuters)</cite>Byron left.", "Geneva (Reuters) Byron left."],
  ["<pre>if (a)\n\tb()</pre>", "if (a)\n    b()"],
  ["<table><tr><td rowspan=2>1816<td>Byron<tr><td>Shelley</table>", "1816 | Byron\n1816 | Shelley"],
  ["<table><tr><td><h2>Life</h2><p>One.<td><p>Two.</table>", "Life\n\nOne.\n\nTwo."],
  ["<ul><li>a<ul><li>b</ul><li>c</ul><ol><li>d</ol>", "a\nb\nc\n\nd"],
  ["<h2>Title</h3>text</div></span>more", "Title\n\ntextmore"],
])("the text of %j", async (html, text) => {
  expect((await readHtml(html)).text).toBe(text);
});

test("a tag left open in every paragraph does not pile up", async () => {
  expect((await readHtml("<p><font size=2>Line".repeat(6000))).text).toHaveLength(6 * 6000 - 2);
});

test.each([
  ["<h2>A_b * c [d]</h2><ol start=3><li>x<ul><li><code>y</code></ul></ol>", "## A_b * c [d]\n\n3. x\n    - `y`"],
  ["<table><tr><th>a|b<tr><td>1<td>2</table>", "| a\\|b |  |\n| --- | --- |\n| 1 | 2 |"],
  ["<blockquote>said</blockquote><pre>```</pre>", "> said\n\n````\n```\n````"],
  ["<p># [a](b) &lt;img src=x> 1 &lt; 2", "\\# [a\\](b) \\<img src=x> 1 < 2"],
  [
    '<p>See <a href="javascript:go()">one</a> and <a href="/x_(y)">two</a> today',
    "See one and [two](https://example.org/x_%28y%29) today",
  ],
  [
    '<base href="https://other.example/d/"><p>See <a href="e">this</a> page',
    "See [this](https://other.example/d/e) page",
  ],
])("the Markdown of %j", async (html, markdown) => {
  expect((await readHtml(html)).markdown).toBe(markdown);
});

test.each([
  '<meta name="author" content="A. Writer"><meta property="article:published_time" content="2020-05-01T10:00:00Z">',
  '<script type="application/ld+json">{broken</script><script type="application/ld+json">{"@graph":[{"author":[{"name":"A. Writer"}],"datePublished":"2020-05-01"}]}</script>',
  '<meta name="byl" content="By A. Writer"><meta property="article:published" content="2020-05-01T10:00:00Z">',
  '<meta name="author" content="A. Writer"><span itemprop="datePublished" content="2020-05-01"></span>',
  '<p class="byline">By A. Writer</p><time datetime="2020-05-01">May</time>',
])("author and date from %s", async (head) => {
  expect(await readHtml(newsPage(paragraphs(PROSE), head))).toMatchObject({ author: "A. Writer", date: "2020-05-01" });
});

test("a date by the headline is the page's, and one far from it is not", async () => {
  const dateline = '<p class="post-date">1 May 2020</p>';
  expect((await readHtml(newsPage(dateline + paragraphs(PROSE)))).date).toBe("2020-05-01");
  expect((await readHtml(newsPage(paragraphs(PROSE).repeat(3) + dateline))).date).toBeUndefined();
});

test("the page's charset outranks a server's default, and valid UTF-8 outranks both", async () => {
  const html = '<meta charset="iso-8859-2"><p>Dvořák';
  for (const encoding of ["iso-8859-2", "utf-8"]) {
    expect((await readPage(iconv.encode(html, encoding), { contentType: "text/html; charset=ISO-8859-1" })).text).toBe(
      "Dvořák",
    );
  }
});

test.each(["\n", "\r\n", "\r"])("a Project Gutenberg page with %j line ends loses its frame", async (lineEnd) => {
  const head = "<pre>\nTitle: Geneva\n\n*** START OF THIS PROJECT GUTENBERG EBOOK GENEVA ***\n</pre>";
  const page = await readHtml((head + paragraphs(PROSE)).replaceAll("\n", lineEnd));
  expect(page).toMatchObject({ title: "Geneva", text: PROSE.join("\n\n") });
});

test("a guessed encoding that leaves odd letters says what to do", async () => {
  const warningFor = async (name: string, encoding: string) =>
    (await readPage(iconv.encode(`<p>${PROSE[0]} So wrote ${name}.`, encoding))).warnings[0];
  expect(await warningFor("盎鼎今歌", "gbk")).toContain("save it as UTF-8");
  expect(await warningFor("de Staël", "windows-1252")).toMatch(/read as windows-1252\.$/);
});
