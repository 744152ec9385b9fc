import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { addFodder, addMemo, addNode, writeViewer } from "../../src/index.ts";
import { lines, pdf } from "../read/files.ts";
import { newBoard } from "../support/board.ts";
import { cli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendHtml, serve } from "../support/server.ts";
import { useChromium } from "./tab.ts";

const { openFile, view } = useChromium();

it("the demo ends with a viewer, in which leads differ from claims and both open on a quote", async () => {
  const { stdout } = await cli(["demo", join(scratchFolder(), "demo")]);
  const tab = await openFile(stdout.trim().match(/Open it in a browser: (.*)$/)[1]);
  await tab.clickLine("matthew-boulton", "james-watt");
  expect(await tab.text(".panel .memo.claim mark")).toContain("Boulton and Watt began a partnership");
  await tab.press("Filters");
  await tab.click('input[value="standing:claim"]');
  await tab.clickLine("matthew-boulton", "james-watt");
  expect(await tab.lines(".link.lead[aria-current]")).toEqual(["james-watt matthew-boulton"]);
  expect(await tab.text(".panel .caution")).toContain("not a claim");
});

it("opens the original scrolled to the quote, gives a PDF's page, and counts a copy as one source", async () => {
  const board = await newBoard();
  const targetNodeIds = ["Ada Quill", "Bram Oakhollow"].map((name) => addNode(board, { name }).nodeId);
  const quote = "Ada Quill, a well-known pilot, wrote to Bram Oakhollow about the R&D budget.";
  const filler = (from: number) =>
    Array.from({ length: 60 }, (_, at) => `<p>On day ${from + at} the tide came in, and the boats went out.</p>`);
  const marked = quote.replace("&", "&amp;").replace("Ada Quill", "<a href=/ada>Ada\n Quill</a>");
  const html = `<title>Letters</title><meta name="author" content="The harbour office">
    <meta property="article:published_time" content="2020-03-04">
    <article>${[...filler(0), `<p id="spot">${marked}</p>`, ...filler(60)].join("")}</article>`;
  const site = await serve((_, response) => sendHtml(response, html));
  for (const [url, bytes] of [
    [`${site.url}/letters`, Buffer.from(html)],
    ["https://mirror.example/letters", Buffer.from(html)],
    ["https://audit.example/report.pdf", pdf([lines("A cover."), lines(quote)])],
  ]) {
    addMemo(board, {
      targetNodeIds,
      evidence: [{ fodderId: (await addFodder(board, { url, bytes })).fodderId, quote }],
    });
  }
  const tab = await view(board);
  await tab.clickLine("ada-quill", "bram-oakhollow");
  expect(await tab.text(".panel .facts")).toBe("2 independent sources");
  const captions = await tab.texts(".panel figcaption");
  expect(captions.join()).toContain("The harbour office · 127.0.0.1 · 4 March 2020");
  expect(captions.filter((it) => it.includes("the two count as one"))).toEqual([expect.stringContaining("Letters")]);
  expect(await tab.text(".panel .location")).toContain("p. 2");
  expect(await tab.attributes(".panel .outward", "href")).toContain("https://audit.example/report.pdf#page=2");

  const opened = tab.page.browser().waitForTarget((target) => target.url().startsWith(site.url));
  await tab.page.click(`.outward[href^="${site.url}"]`);
  const original = await (await opened).page();
  await original.waitForFunction(() => {
    const top = document.querySelector("#spot")?.getBoundingClientRect().top;
    return scrollY > 0 && top > 0 && top < innerHeight;
  });
  expect(site.requests[0].headers.referer).toBeUndefined();
  await original.close();
});

it("says what to do on an empty board, and on one with no links", async () => {
  const board = await newBoard();
  expect(await (await view(board)).text(".empty")).toContain("corkboard add");
  addNode(board, { name: "Ada Quill" });
  const tab = await view(board);
  expect(await tab.text(".name")).toBe("Ada Quill");
  expect(await tab.text(".panel")).toContain("corkboard extract");
});

it("opens a large board on its most connected part, says so, and reaches the rest", async () => {
  const board = await newBoard();
  board.db.write(() => {
    for (let at = 0; at < 300; at++) addNode(board, { nodeId: `n${at}`, name: `Member ${at}` });
    for (let at = 1; at < 300; at++) addMemo(board, { targetNodeIds: [`n${at}`, `n${Math.floor((at - 1) / 5)}`] });
  });
  const tab = await view(board);
  const drawn = () => tab.attributes(".node", "data-node");
  expect(await tab.text(".scene-note")).toContain("the most connected part: 64 of 300 names");
  expect(await drawn()).toEqual(expect.arrayContaining(["n0", "n1", "n30", "n58"]));
  expect(await drawn()).not.toContain("n299");
  await tab.click(".search input");
  await tab.enter("member 299");
  expect((await drawn()).sort()).toEqual(["n299", "n59"]);
  await tab.press("Back to the overview");
  await tab.press("Draw more");
  expect(await drawn()).toHaveLength(188);
});

it("prefers a long chain of stated links to one that is only alleged", async () => {
  const board = await newBoard();
  const ids = [..."abcdefghijklmn"].map((nodeId) => addNode(board, { nodeId, name: `Clerk ${nodeId}` }).nodeId);
  const { fodderId } = await addFodder(board, { url: "file:a.txt", text: "They met." });
  const evidence = [{ fodderId, quote: "They met." }];
  for (let at = 1; at < ids.length; at++) addMemo(board, { targetNodeIds: ids.slice(at - 1, at + 1), evidence });
  addMemo(board, { targetNodeIds: ["a", "n"], stance: "alleged", evidence });
  const tab = await view(board);
  await tab.goTo("#path=a&path=n");
  expect(await tab.text(".panel > .kicker")).toBe("Connected in 13 steps");
});

it("shows a quote in its whole source when asked, from data large enough to be compressed", async () => {
  const board = await newBoard();
  const quote = "Ada Quill wrote to Bram Oakhollow.";
  addNode(board, { name: "Ada Quill", meta: { notes: "tide ".repeat(9000) } });
  addNode(board, { name: "Bram Oakhollow" });
  const text = `${"The tide came in.\n\n".repeat(200)}${quote}\n\nThe end.`;
  const { fodderId } = await addFodder(board, { url: "file:diary.txt", text });
  addMemo(board, { targetNodeIds: ["ada-quill", "bram-oakhollow"], evidence: [{ fodderId, quote }] });
  board.db.write(() => {
    for (let at = 0; at < 90; at++) addNode(board, { name: `Clerk ${at}`, meta: { notes: "tide ".repeat(9000) } });
  });
  const { path } = await writeViewer(board, { wholeSources: true });
  expect(readFileSync(path, "utf8")).toContain('<script id="data" type="application/gzip">');
  const tab = await openFile(path);
  await tab.goTo("#link=ada-quill&link=bram-oakhollow");
  await tab.press("Read the whole text");
  expect(await tab.text("dialog .text")).toBe(text);
  expect(await (await tab.page.$("dialog mark")).isIntersectingViewport()).toBe(true);
});

it("keeps markup, formulas and script addresses as text, wherever they are", async () => {
  const board = await newBoard();
  const markup = `</script></title><!--<script><img src=x onerror="alert(1)">$&'`;
  const [name, formula, address] = [`Ada ${markup}`, '=HYPERLINK("x","Bram")', "javascript:alert(1)"];
  const meta = { kind: markup, [markup]: markup, site: address, constructor: markup };
  addNode(board, { nodeId: "a", name, aliases: [`Alias ${markup}`], meta });
  addNode(board, { nodeId: "b", name: formula });
  const quote = `${name} paid ${formula} \u2028 &amp; left.`;
  const text = `Before ${markup}. ${quote} After ${markup}.`;
  const evidence = [];
  for (const url of [address, 'https://news.example/"><img src=x>'])
    evidence.push({ fodderId: (await addFodder(board, { url, title: markup, text: text + url })).fodderId, quote });
  addMemo(board, { targetNodeIds: ["a", "b"], meta: { ...meta, date: "2020", summary: markup }, evidence });

  const tab = await view(board, { title: markup, wholeSources: true });
  const expectOnlyText = async () => {
    expect(await tab.texts("img, body script")).toEqual([]);
    const links = await tab.attributes("a", "href");
    expect(links.filter((href) => !/^(#|https:\/\/news\.example\/)/.test(href))).toEqual([]);
  };
  expect(await tab.page.title()).toBe(markup);
  expect(await tab.text("h1")).toBe(markup);
  await tab.clickLine("a", "b");
  expect(await tab.texts(".panel h2 a")).toEqual([name, formula]);
  expect(await tab.texts(".panel mark")).toEqual([quote, quote]);
  expect(await tab.texts(".panel cite")).toEqual([markup, markup]);
  expect(await tab.texts(".panel dd")).toEqual(expect.arrayContaining([markup, address]));
  await expectOnlyText();
  await tab.press("Read the whole text");
  expect(await tab.text("dialog .text")).toContain(text);
  await tab.press("Close", "dialog");
  await tab.press("Filters");
  await tab.click(".search input");
  for (const hash of ["#node=a", "#path=a&path=b", "#view=table", "#view=timeline"]) {
    await tab.goTo(hash);
    expect(await tab.text(".app")).toContain(name);
    await expectOnlyText();
  }
});
