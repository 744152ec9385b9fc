import { expect, it } from "vitest";
import { fetchPage } from "../../src/index.ts";
import { siteSteps } from "../../src/scrape/steps/sites/index.ts";
import { newBoard } from "../support/board.ts";
import { sendJson } from "../support/server.ts";
import { article, redirectTo, STORY, serveSite, stepsOf, typed, useSettings } from "./sites.ts";

/** One stand-in for every site's service. The sites themselves are out of reach, as in every test. */
async function serveServices(pages: Record<string, unknown>) {
  const site = await serveSite(pages);
  const names = ["wikipedia", "github", "google_docs", "arxiv", "openalex", "crossref"];
  useSettings({ steps: ["sites"], services: Object.fromEntries(names.map((name) => [name, site.url])) });
  return site;
}

it.each([
  ["https://de.m.wikipedia.org/wiki/Mary_Shelley", "wikipedia"],
  ["https://en.wikipedia.org/w/index.php?oldid=7", "wikipedia"],
  ["https://en.wikipedia.org/w/index.php?title=A&action=history", undefined],
  ["https://en.wikipedia.org/wiki/Category:Poets", undefined],
  ["https://en.wikipedia.org.example.org/wiki/A", undefined],
  ["https://github.com/a/b.git", "github"],
  ["https://github.com/a/b/releases", undefined],
  ["https://github.com/topics/poetry", undefined],
  ["https://docs.google.com/document/u/1/d/abc/edit", "google_docs"],
  ["https://docs.google.com/document/d/e/abc/pub", undefined],
  ["https://docs.google.com/document/d/abc/export?format=pdf", undefined],
  ["https://arxiv.org/pdf/hep-th/9711200v3.pdf", "arxiv"],
  ["https://arxiv.org/list/cs.CL/recent", undefined],
  ["https://doi.org/10.48550/arXiv.1706.03762", "arxiv"],
  ["https://doi.org/10.1000/a%3Cb", "doi"],
])("%s goes to %s", (url, name) => {
  expect(siteSteps(url, "source")[0]?.name).toBe(name);
});

it("reads a Wikipedia article with its infobox and links, whatever it is called", async () => {
  const text = `<div class="mw-parser-output"><table class="infobox"><tr><th>Spouse</th><td>Percy Shelley</td></tr></table>
    <p>${STORY} See <a href="/wiki/Villa_Diodati">the villa</a>.</p></div>`;
  const api = await serveServices({
    "/w/api.php": ({ url }, response) =>
      sendJson(response, { parse: { title: url.searchParams.get("page").replace("_", " "), text } }),
  });

  const page = await fetchPage("https://en.wikipedia.org/wiki/Access_denied#History");
  await fetchPage("https://fr.wikipedia.org/wiki/AT%26T/%C3%89t%C3%A9");

  expect(page).toMatchObject({ via: "wikipedia", title: "Access denied", language: "en" });
  expect(page.markdown).toMatch(/Spouse.*Percy Shelley[\s\S]*https:\/\/en.wikipedia.org\/wiki\/Villa_Diodati/);
  expect(api.requests[1].url.searchParams.get("page")).toBe("AT&T/Été");
});

it("goes on to the page itself when a handler fails", async () => {
  await serveServices({ "/w/api.php": { error: { code: "missingtitle" } } });

  expect(stepsOf(await fetchPage("https://en.wikipedia.org/wiki/Nobody"))).toEqual(["wikipedia failed", "http failed"]);
});

it("reads a GitHub README, file, folder and thread", async () => {
  const post = (login, body) => ({ user: { login }, created_at: "2020-01-02T00:00:00Z", body });
  await serveServices({
    "/repos/o/r/readme": typed("application/vnd.github.raw+json", "Intro\n\n## Use\n\nRun **it**."),
    "/o/r/fix/x/main.py": typed("text/plain", "def f():\n    return 1\n"),
    "/repos/o/r/contents/src": [{ name: "a b.py", type: "file" }],
    "/repos/o/r/issues/7": { ...post("ada", "It breaks."), title: "Crash", state: "open", comments: 101 },
    "/repos/o/r/issues/7/comments": ({ url }, response) =>
      sendJson(response, [post("bo", `Page ${url.searchParams.get("page")}.`)]),
  });
  const board = await newBoard();
  const read = async (path: string) => (await fetchPage(`https://github.com/o/r${path}`, { board })).markdown;

  expect(await read("")).toContain("## Use");
  expect(await read("/blob/fix/x/main.py#L2")).toContain("def f():\n    return 1");
  expect(await read("/tree/main/src")).toContain("https://github.com/o/r/blob/main/src/a%20b.py");
  expect(await read("/pull/7")).toMatch(/ada, 2020-01-02\s+It breaks[\s\S]*Page 1[\s\S]*Page 2/);
});

it("exports a Google document and the sheet that was named, and takes no sign-in page for one", async () => {
  const disposition = { "content-disposition": "attachment; filename=\"Et.md\"; filename*=UTF-8''%C3%89t%C3%A9.md" };
  const google = await serveServices({
    "/document/d/doc/export": redirectTo("/content"),
    "/content": typed("text/x-markdown", `\ufeff${STORY}\n\n[image1]: <data:image/png;base64,AAAA>`, disposition),
    "/spreadsheets/d/sheet/export": typed("text/csv", "name,born\nByron,1788\n"),
    "/document/d/shut/export": article("Google Docs"),
  });

  expect(await fetchPage("https://docs.google.com/document/d/doc/edit?usp=sharing")).toMatchObject({
    title: "Été",
    markdown: STORY,
  });
  expect((await fetchPage("https://docs.google.com/spreadsheets/d/sheet/edit#gid=42")).markdown).toContain(
    "| Byron | 1788 |",
  );
  expect(google.requests.at(-1).url.search).toBe("?format=csv&gid=42");
  expect(stepsOf(await fetchPage("https://docs.google.com/document/d/shut/edit"))[0]).toBe("google_docs blocked");
});

it("gives an arXiv paper's full text under the abstract page's facts, or says that it is only the abstract", async () => {
  const meta = (name, content) => `<meta name="citation_${name}" content="${content}">`;
  const head = meta("title", "Lakes &amp; poets") + meta("author", "Shelley, Mary") + meta("date", "2017/06/12");
  const abstract = article("arXiv", `${head}<p>In short: ${STORY}</p>`);
  await serveServices({ "/abs/1706.03762": abstract, "/html/1706.03762": article(), "/abs/1706.00001": abstract });

  const [whole, short] = [await fetchPage("arXiv:1706.03762"), await fetchPage("arxiv.org/abs/1706.00001")];

  expect(whole).toMatchObject({
    via: "arxiv",
    title: "Lakes & poets",
    author: "Mary Shelley",
    date: "2017-06-12",
    notes: [],
  });
  expect(whole.markdown).not.toContain("In short");
  expect(short.notes).toEqual([expect.stringContaining("This is the abstract")]);
});

it("reads a DOI's open copy, and failing all else its record", async () => {
  const repository = await serveSite({ "/paper": article() });
  const message = {
    title: ["On <i>lakes</i>"],
    author: [{ given: "Mary", family: "Shelley" }],
    issued: { "date-parts": [[1818, 1]] },
    abstract: `<jats:p>${STORY}</jats:p>`,
  };
  await serveServices({
    "/works/doi:10.1000/open": { display_name: "Open", best_oa_location: { pdf_url: `${repository.url}/paper` } },
    "/works/doi:10.1000/shut": { display_name: "Shut", best_oa_location: null },
    "/works/10.1000/shut": { message },
  });

  const [open, shut] = [await fetchPage("doi:10.1000/open"), await fetchPage("10.1000/shut")];

  expect(open).toMatchObject({ via: "doi", title: "Open", finalUrl: `${repository.url}/paper` });
  expect(stepsOf(shut)).toEqual(["doi skipped", "http failed", "doi ok"]);
  expect(shut).toMatchObject({
    title: "On lakes",
    author: "Mary Shelley",
    date: "1818-01",
    markdown: expect.stringContaining(STORY),
  });
  expect(shut.notes[0]).toContain("only Crossref's record");
});
