import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { marked } from "marked";
import { describe, expect, it } from "vitest";
import { addNode } from "../../src/board/nodes.ts";
import { exportBoard } from "../../src/export/export-board.ts";
import { FORMATS } from "../../src/export/registry.ts";
import { newBoard } from "../support/board.ts";
import { harbourBoard, SECRETS, say } from "../support/harbour.ts";
import { NO_NETWORKX, networkx } from "../support/networkx.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";

const textIn = (bytes) =>
  bytes.toString("latin1", 0, 2) === "PK"
    ? Object.values(unzipSync(bytes))
        .map((part) => Buffer.from(part))
        .join("\n")
    : bytes.toString();

async function exported(board, format, options = {}) {
  const out = join(scratchFolder(), "out");
  const result = await exportBoard(board, { format, out, ...options });
  const names = statSync(out).isFile() ? [""] : readdirSync(out, { recursive: true, encoding: "utf8" });
  const shown = names.filter((name) => !name.startsWith(".") && statSync(join(out, name)).isFile());
  const files = Object.fromEntries(shown.map((name) => [name, textIn(readFileSync(join(out, name)))]));
  return { ...result, files, text: [...shown, ...Object.values(files)].join("\n") };
}

const rowsOf = (text) => parse(text, { columns: true, bom: true });
const linesOf = (text) => text.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));

function readGraph(format, path) {
  const program = `g = nx.read_${format}(given)
result = {"directed": g.is_directed(), "nodes": dict(g.nodes(data=True)), "edges": list(g.edges(data=True))}`;
  return networkx(program, path);
}

// A bibliography and a figure hold no quotes. test/privacy.test.ts covers every format.
describe.each(Object.keys(FORMATS).filter((format) => !["csl-json", "svg"].includes(format)))("%s", (format) => {
  it("carries the evidence, and nothing private or rejected unless asked", async () => {
    const { board } = await harbourBoard();

    const { text, leftOut } = await exported(board, format);

    expect(text).toContain("Cy Cedar owned Acme Ropes.");
    expect(text).toContain("news.example");
    expect(SECRETS.filter((secret) => text.includes(secret))).toEqual([]);
    expect(text.includes("Bo Birch met Eve Elm.")).toBe(format === "jsonl");
    expect(leftOut).toMatchObject({ privateNodes: 1, privateSources: 2 });
    const all = await exported(board, format, { includePrivate: true, includeRejected: true });
    for (const words of ["Quillfeather", "hush money", "Bo Birch met Eve Elm."]) expect(all.text).toContain(words);
  });

  it("writes an empty board", async () => {
    expect(await exported(await newBoard(), format)).toMatchObject({ nodes: 0, memos: 0 });
  });
});

describe.each(["graphml", "gexf"])("networkx reads %s", (format) => {
  it("with the same nodes, links and direction", async ({ skip }) => {
    skip(...NO_NETWORKX);
    const { board, memos } = await harbourBoard();

    const { directed, nodes, edges } = readGraph(format, (await exported(board, format)).path);

    expect(directed).toBe(true);
    expect(Object.keys(nodes).sort()).toEqual(["acme", "ann", "bo", "cy", "dee", "eve"]);
    expect(nodes.ann).toMatchObject({ label: "Ann Alder", kind: "person", aliases: "Annie Ålder" });
    expect(edges.map(([from, to, { label }]) => `${from} > ${to}: ${label}`).sort()).toEqual([
      "acme > ann: lead: named together",
      "acme > dee: alleged: paid",
      "ann > bo: taught",
      "ann > eve: denied: met",
      "bo > cy: married",
      "cy > acme: owned",
      "dee > cy: unsourced: knew",
    ]);
    const [, , taught] = edges.find(([, , edge]) => edge.memo_id === memos.taught);
    expect(taught).toMatchObject({
      source_count: 2,
      evidence: expect.stringContaining("“Ann Alder taught Bo Birch.”"),
    });
  });
});

describe("markup and formulas stay text", () => {
  const NAMES = ['=HYPERLINK("http://x.example","A")', '</node><img src=x onerror="go()"> ]]> [[B]] "] --> *n*'];
  const QUOTE =
    "@SUM(1) <script>go()</script> & [link](javascript:go()) %%{init: {}}%%\n# Heading \u001b[31m, \u0000 end";

  async function oddBoard() {
    const board = await newBoard();
    NAMES.forEach((name, index) => void addNode(board, { name, nodeId: `n${index}`, meta: { note: "+1 <b>" } }));
    await say(board, ["n0", "n1"], "-<i>met</i>", QUOTE, { title: "=1+1 <u>title</u>" });
    return board;
  }

  it.for(["graphml", "gexf"])("in %s", async (format, { skip }) => {
    skip(...NO_NETWORKX);
    const { nodes, edges } = readGraph(format, (await exported(await oddBoard(), format)).path);
    expect(Object.values(nodes).map(({ label }) => label)).toEqual(NAMES);
    expect(edges[0][2].evidence).toContain("<script>go()</script> & [link](javascript:go()) %%{init: {}}%%\n# Heading");
  });

  it("in csv", async () => {
    const { files } = await exported(await oddBoard(), "csv");
    const cells = Object.values(files).flatMap((text) => rowsOf(text).flatMap(Object.values));
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
    expect(rowsOf(files["nodes.csv"]).map((row) => row.Label)).toEqual([`'${NAMES[0]}`, NAMES[1]]);
    expect(rowsOf(files["quotes.csv"])[0].quote).toContain("<script>go()</script>");
  });

  it.each(["markdown", "obsidian"])("in %s", async (format) => {
    const { files } = await exported(await oddBoard(), format);
    const html = Object.values(files).map((text) => marked.parse(text.replace(/^---\n.*?\n---\n/s, "")));
    expect(html.join("")).toContain("&lt;script&gt;go()&lt;/script&gt;");
    expect(html.join("")).not.toMatch(/<(script|img|[ibu])\b|<em>n<|href="javascript|<h1>Heading/);
    expect(html.join("")).not.toContain("\u001b");
    expect(Object.keys(files).filter((name) => /[<>"[\]*]/.test(name))).toEqual([]);
  });

  it("in mermaid", async () => {
    const lines = (await exported(await oddBoard(), "mermaid")).text.trim().split("\n");
    const label = '"[^"<>*`]*"';
    const allowed = new RegExp(`^(flowchart LR|  %% [^<]*|  n\\d\\[${label}\\]|  n0 -->\\|${label}\\| n1)$`);
    expect(lines.filter((line) => !allowed.test(line) || line.includes("%%{"))).toEqual([]);
    expect(lines).toHaveLength(6);
  });

  it("in ftm", async () => {
    const entities = linesOf((await exported(await oddBoard(), "ftm")).text);
    expect(entities.slice(0, 2).map(({ properties }) => properties.name[0])).toEqual(NAMES);
    expect(entities[2].properties.description[0]).toContain(QUOTE);
  });
});

it("FollowTheMoney gets a typed link only for what a source states", async () => {
  const entities = linesOf((await exported((await harbourBoard()).board, "ftm")).text);
  const schemaOf = (words) => entities.find(({ properties }) => properties.description?.[0].includes(words)).schema;

  expect(["married Cy", "owned Acme", "said to pay", "never met"].map(schemaOf)).toEqual([
    "Family",
    "Ownership",
    "UnknownLink",
    "Note",
  ]);
  const ids = entities.map(({ id }) => id);
  const referred = entities.flatMap(({ properties }) => Object.values(properties).flat());
  expect(referred.filter((value) => value.startsWith("corkboard-node-") && !ids.includes(value))).toEqual([]);
});

it("every link in the vault leads to a note", async () => {
  const { files, text } = await exported((await harbourBoard()).board, "obsidian");
  const targets = [...text.matchAll(/\[\[([^|\]]+)\|/g)].map(([, name]) => `${name}.md`);
  expect(targets).toContain("Nodes/Bo Birch.md");
  expect(targets.filter((name) => !(name in files))).toEqual([]);
});

it("a part of the board holds only the nodes that its memos name", async () => {
  const { board } = await harbourBoard();
  const { files } = await exported(board, "csv", { nodeIds: ["Bo Birch"], where: { sourceCount: { gte: 2 } } });
  expect(rowsOf(files["edges.csv"])).toMatchObject([{ From: "ann", To: "bo", Type: "taught", Direction: "directed" }]);
  expect(rowsOf(files["nodes.csv"]).map(({ ID }) => ID)).toEqual(["ann", "bo"]);
});

it("replaces an earlier export, but no one's own file or edited note", async () => {
  const { board } = await harbourBoard();
  const run = (format, out, host = {}, more = {}) => operate(board.dir, "export", { format, out, ...more }, host);
  writeFileSync(join(board.dir, "mine.md"), "My notes");
  for (const _again of [1, 2]) await Promise.all([run("markdown", "report.md"), run("obsidian", "vault")]);
  writeFileSync(join(board.dir, "vault/Nodes/Bo Birch.md"), "My notes");

  await expect(run("markdown", "mine.md")).rejects.toMatchObject({ code: "conflict" });
  await expect(run("obsidian", "vault")).rejects.toThrow(/Bo Birch.md was edited/);
  for (const more of [{ overwrite: true }, { includePrivate: true }]) {
    await expect(run("markdown", "mine.md", { caller: "agent" }, more)).rejects.toMatchObject({ code: "forbidden" });
  }
  for (const name of ["mine.md", "vault/Nodes/Bo Birch.md"]) {
    expect(readFileSync(join(board.dir, name), "utf8")).toBe("My notes");
  }
});

it("writes a nodes.csv that import reads back as the same nodes", async () => {
  const [board, copy] = [await newBoard(), await newBoard()];
  addNode(board, { name: "=Smith, Jo", aliases: ["Smith; Jo"], meta: { kind: "person", zip: "007", born: 1800 } });
  addNode(board, { name: "-Acme", aliases: ["Acme | Ropes", "@acme"] });
  addNode(board, { name: "Cy Cedar", aliases: ["Cy", "Cedar, C."] });

  await operate(copy.dir, "import", { path: join((await exported(board, "csv")).path, "nodes.csv") });

  expect((await operate(copy.dir, "nodes")).output).toEqual((await operate(board.dir, "nodes")).output);
  await expect(operate(board.dir, "export", { format: "csv", out: "-" })).rejects.toThrow(/standard output/);
});

it("refuses a place where no folder can be made", async () => {
  const { dir } = await newBoard();
  const out = existsSync("/proc/self") ? "/proc/corkboard/out" : join(import.meta.filename, "out");
  for (const [name, input] of [
    ["export", { format: "csv", out }],
    ["view", { out }],
    ["backup", { out }],
    ["init", { dir: out }],
  ]) {
    await expect(operate(dir, name, input)).rejects.toMatchObject({ code: "storage_failed" });
  }
});
