import { expect, it, onTestFinished, vi } from "vitest";
import { recordSighting } from "../../src/board/candidates.ts";
import { storeClaim } from "../../src/board/store-claim.ts";
import { addCandidates, addFodder, addMemo, addNode, listMemos, listNodes } from "../../src/index.ts";
import { lines, pdf } from "../read/files.ts";
import { newBoard } from "../support/board.ts";
import { startCli } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { fillHarbourBoard } from "./harbour-board.ts";
import { type Tab, useChromium } from "./tab.ts";

const { open } = useChromium();
const PATIENCE = { timeout: 30_000 };

async function serve(fill = async (_board) => {}) {
  const board = await newBoard();
  await fillHarbourBoard(board);
  await fill(board);
  const server = startCli(["serve", "--port", "0"], { cwd: board.dir });
  const stop = () => server.child.kill() && server.finished;
  onTestFinished(async () => void (await stop()));
  const url = await vi.waitFor(() => server.output.stdout.match(/Viewer: (\S+)\n/)[1], PATIENCE);
  return { board, url, stop, tab: await open(url) };
}

const told = (tab: Tab, message: string) => expect.poll(() => tab.text(".messages"), PATIENCE).toContain(message);
const listed = (tab: Tab, names: string[]) =>
  expect.poll(async () => (await tab.texts(".decision h3")).sort(), PATIENCE).toEqual(names);

function expectQuiet(tab: Tab, url: string) {
  expect(tab.complaints).toEqual([]);
  expect(tab.requests.filter((request) => !request.startsWith(`${new URL(url).origin}/api/`))).toEqual([]);
}

it("lets a person accept, annotate and reject memos, or one source of one", async () => {
  const { board, url, tab } = await serve();
  const stored = (kind: string) => listMemos(board, { includeRejected: true }).filter(({ meta }) => meta.kind === kind);
  expect(await tab.hash()).toBe("");
  await tab.clickLine("ada-quill", "bram-oakhollow");
  await tab.press("Accept");
  await told(tab, "Memo accepted.");
  await tab.click(".review input");
  await tab.enter("Seen in the <b>register</b>");
  await told(tab, "Note saved.");
  const note = "Seen in the <b>register</b>";
  expect(stored("married")).toMatchObject([{ review: { state: "accepted", by: "person", note } }]);
  expect(await tab.text(".review-note")).toContain(note);
  await tab.press("Reject", ".review");
  await told(tab, "Memo rejected.");
  expect(await tab.lines(".link.rejected")).toEqual(["ada-quill bram-oakhollow"]);
  expect(stored("married")).toMatchObject([{ review: { state: "rejected", note } }]);

  await tab.clickLine("ada-quill", "harbour-authority");
  await tab.press("Reject this source");
  await told(tab, "Rejected what this source says.");
  expect(await tab.text(".memo.claim .facts")).toContain("2 independent sources");
  await tab.click(".memo.rejected summary");
  await tab.press("Reject", ".memo.rejected");
  await told(tab, "Review withdrawn.");
  expect(await tab.texts(".memo .facts")).toEqual([expect.stringContaining("3 independent sources")]);
  expect(stored("chaired")).toMatchObject([{ sourceCount: 3 }]);
  expectQuiet(tab, url);
});

it("lets a person promote a candidate, attach one to a node and reject one", async () => {
  const quote = "Hester Lugg <img src=x> typed the letters of Ada Quill.";
  const { board, url, tab } = await serve(async (board) => {
    const { fodderId } = await addFodder(board, { url: "https://news.example/", text: quote });
    const evidence = { fodderId, start: 0, end: quote.length, quote };
    recordSighting(board, { name: "Hester Lugg", evidence, nearNodeIds: ["ada-quill"] });
    addCandidates(board, ["The Skipper", "Tuesday"]);
  });
  await tab.press("Candidates");
  await listed(tab, ["Hester Lugg", "The Skipper", "Tuesday"]);
  expect(await tab.text(".decision blockquote")).toBe(quote);
  expect(await tab.text(".decision mark")).toBe("Hester Lugg");
  await tab.page.select(".decision select", "person");
  await tab.press("Add to the board");
  await listed(tab, ["The Skipper", "Tuesday"]);
  await tab.click(".decision input");
  await tab.enter("finn");
  await listed(tab, ["Tuesday"]);
  await tab.press("Reject");
  await expect.poll(() => tab.text(".queue"), PATIENCE).toContain("No candidate is waiting");

  const nodes = Object.fromEntries(listNodes(board).map((node) => [node.nodeId, node]));
  expect(Object.keys(nodes)).toHaveLength(13);
  expect(nodes["hester-lugg"].meta).toEqual({ kind: "person" });
  expect(nodes["finn-tallow"].aliases).toEqual(["The Skipper"]);
  await tab.press("Graph");
  expect(await tab.attributes(".node", "data-node")).toContain("hester-lugg");
  expectQuiet(tab, url);
});

it("shows the claims that wait on a candidate, and lets a person join and part events", async () => {
  const text =
    "Hester Lugg paid Ada Quill. Edda Pike met Gus Nettlebed in May. Edda Pike saw Gus Nettlebed that spring.";
  const { board, url, tab } = await serve(async (board) => {
    const { fodderId } = await addFodder(board, { url: "https://news.example/", text });
    const targets = [{ name: "Hester Lugg" }, { nodeId: "ada-quill" }];
    const quotes = [{ start: 0, end: 27 }];
    storeClaim(board, { targets, meta: { kind: "paid" }, stance: "alleged", fodderId, quotes, madeBy: "agent" });
    for (const [at, date] of ["2020-05", "2020"].entries()) {
      const evidence = [{ fodderId, quote: text.split(/(?<=\.) /)[at + 1] }];
      addMemo(board, { targetNodeIds: ["edda-pike", "gus-nettlebed"], meta: { kind: "met", date }, evidence });
    }
  });
  const meetings = () => listMemos(board).filter(({ targetNodeIds }) => targetNodeIds.includes("gus-nettlebed"));
  await tab.clickLine("edda-pike", "gus-nettlebed");
  await tab.click(".entries summary");
  await tab.page.select(".events select", (await tab.attributes(".events option", "value"))[1]);
  await tab.press("Join");
  await told(tab, "Joined as one event.");
  expect(meetings()).toHaveLength(1);
  await tab.press("Part into events");
  await told(tab, "Parted into separate events.");
  expect(meetings()).toHaveLength(2);

  await tab.press("Candidates");
  await listed(tab, ["Hester Lugg"]);
  expect(await tab.text(".decision .facts")).toContain("1 claim waiting");
  expect(await tab.text(".waiting li")).toContain("AllegedHester Lugg → Ada Quill · paidHester Lugg paid Ada Quill.");
  expectQuiet(tab, url);
});

it("keeps the arrangement on the board, and draws a quote's page when asked", async () => {
  const { board, url, tab } = await serve(async (board) => {
    const quote = "Edda Pike taught Gus Nettlebed.";
    const { fodderId } = await addFodder(board, { url: "file:school.pdf", bytes: pdf([lines(quote)]) });
    addMemo(board, { targetNodeIds: ["edda-pike", "gus-nettlebed"], evidence: [{ fodderId, quote }] });
  });
  await tab.drag("ada-quill", [90, 230]);
  await tab.click("[data-node=finn-tallow]");
  await tab.press("Hide from the graph");
  await expect
    .poll(async () => (await operate(board.dir, "arrange", {})).output, PATIENCE)
    .toMatchObject({ pinned: [{ nodeId: "ada-quill" }], hidden: ["finn-tallow"] });
  const again = await open(url);
  expect(await again.centreOf("ada-quill")).toEqual([expect.closeTo(90, -1), expect.closeTo(230, -1)]);
  expect(await again.attributes(".node", "data-node")).not.toContain("finn-tallow");
  await again.goTo("#link=edda-pike&link=gus-nettlebed");
  await again.press("See the page");
  await again.page.waitForFunction(() => document.querySelector(".strip img")?.naturalWidth > 100);
  expectQuiet(again, url);
});

it("lets a person merge nodes, undo that, and keep look-alikes apart", async () => {
  const { board, url, tab } = await serve(async (board) => {
    addNode(board, { name: "E. Pike", meta: { kind: "person" } });
    addMemo(board, { targetNodeIds: ["E. Pike", "Saltmarsh Bank"], meta: { kind: "audited" } });
  });
  const aliases = () => listNodes(board).find(({ nodeId }) => nodeId === "edda-pike").aliases;
  await tab.click("[data-node=edda-pike]");
  await tab.click('[aria-label="Find the duplicate"]');
  await tab.enter("E. Pike");
  await tab.press("Merge them");
  await told(tab, "Merged E. Pike into Edda Pike.");
  await tab.press("Undo");
  await told(tab, "E. Pike is a node again.");
  expect(aliases()).toEqual([]);

  await tab.press("Duplicates");
  await listed(tab, ["E. Pike and Edda Pike"]);
  await tab.press("Merge as Edda Pike");
  await listed(tab, []);
  expect(aliases()).toEqual(["E. Pike"]);
  await tab.press("Graph");
  expect(await tab.lines()).toContain("edda-pike saltmarsh-bank");

  addNode(board, { name: "F. Tallow", meta: { kind: "person" } });
  await tab.press("Refresh");
  await told(tab, "Up to date.");
  await tab.press("Duplicates");
  await listed(tab, ["F. Tallow and Finn Tallow"]);
  await tab.press("Not the same");
  await listed(tab, []);
  expect(listNodes(board)).toHaveLength(13);
  expectQuiet(tab, url);
});

it("shows nothing without the right token, nor anything private, and says when the server has gone", async () => {
  const { url, tab, stop } = await serve(async (board) => void addNode(board, { name: "Zelda", private: true }));
  expect(await tab.text(".dek, .notice")).toContain("12 names");
  const { origin } = new URL(url);
  expect(await (await open(origin)).text("body")).toContain("This page needs a token");
  expect(await (await open(`${origin}/#token=wrong`)).text("body")).toContain("The server refused this token");
  await stop();
  await tab.page.bringToFront();
  await tab.press("Refresh");
  await told(tab, "The server does not answer");
});
