import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { withholderOf } from "../src/board/privacy/gate.ts";
import { storeClaim } from "../src/board/store-claim.ts";
import { FormatName } from "../src/export/export-board.ts";
import { addFodder, addMemo, addNode, extractMemos, listMemos, listNodes, verify } from "../src/index.ts";
import { fieldsOf } from "../src/operations/describe.ts";
import { QUEUES } from "../src/operations/queues.ts";
import { listResources, readResource } from "../src/operations/resources.ts";
import { REMOTE_OPERATIONS } from "../src/operations/table.ts";
import { circleBoard, filler, longTexts } from "./extract/circle.ts";
import { serveSite, useSettings } from "./scrape/sites.ts";
import { newBoard } from "./support/board.ts";
import { answerMessage, serveModel, useModelAt } from "./support/model-server.ts";
import { operate } from "./support/operations.ts";
import { readPlainly } from "./support/reading-model.ts";
import { scratchFolder } from "./support/scratch.ts";
import { sendJson, serve } from "./support/server.ts";

const SECRET = "Zebulon Quarrington";
const LEAK = /zebulon|quarrington/i;
const AGENT = { caller: "agent" } as const;

/** A board on which a private name stands in a quote, a title, an alias, meta, a note and a candidate's claim. */
async function plantedBoard() {
  const board = await newBoard();
  addNode(board, { name: SECRET, private: true });
  const meta = { description: `Banker to ${SECRET}`, affiliation: `${SECRET} & Sons`, notes: "Ask QUARRINGTON" };
  addNode(board, { name: "James Watt", aliases: [`Friend of ${SECRET}`], meta });
  for (const name of ["Matthew Boulton", "William Small"]) addNode(board, { name });
  const quote = `James Watt paid Matthew Boulton on behalf of ${SECRET}.`;
  const text = `${quote} Anna Seward met James Watt at Quarrington's house. William Small met James Watt. ${filler(1, 5)}`;
  const { fodderId } = await addFodder(board, {
    url: "https://example.org/zebulon-quarrington",
    title: `The ${SECRET} papers`,
    text,
  });
  const clean = await addFodder(board, {
    url: "https://example.org/b",
    title: `After ${SECRET}`,
    text: `Matthew Boulton taught William Small. ${filler(2, 5)}`,
  });
  const evidence = [{ fodderId, quote }];
  const { memoId } = addMemo(board, {
    targetNodeIds: ["James Watt", "Matthew Boulton"],
    meta: { kind: "paid", summary: `For\n${SECRET}.` },
    evidence,
  });
  addMemo(board, {
    targetNodeIds: ["Matthew Boulton", "William Small"],
    meta: { kind: "taught" },
    evidence: [{ fodderId: clean.fodderId, quote: "Matthew Boulton taught William Small." }],
  });
  await operate(board.dir, "review", { memoIds: [memoId], note: `${SECRET} confirms it.` });
  const start = text.indexOf("Anna");
  const held = { stance: "stated", fodderId, quotes: [{ start, end: start + 50 }], madeBy: "agent" } as const;
  storeClaim(board, {
    ...held,
    targets: [{ name: "Anna Seward" }, { nodeId: "james-watt" }],
    meta: { kind: "met", summary: `At ${SECRET}'s.` },
  });
  storeClaim(board, { ...held, targets: [{ name: "Quarrington" }, { nodeId: "james-watt" }], meta: { kind: "met" } });
  return { board, fodderId, memoId };
}

/** The names and contents of a file or a folder's files, unzipped and with embedded bytes decoded. */
function everythingIn(path: string): string {
  if (statSync(path).isDirectory())
    return readdirSync(path)
      .map((name) => name + everythingIn(join(path, name)))
      .join("\n");
  const bytes = readFileSync(path);
  if (bytes.toString("latin1", 0, 2) === "PK")
    return Object.values(unzipSync(bytes))
      .map((part) => Buffer.from(part))
      .join("\n");
  return bytes.toString().replace(/"bytes":"([^"]*)"/g, (_all, encoded) => Buffer.from(encoded, "base64").toString());
}

it("no operation gives a private name to an agent, a model or a provider", { timeout: 240_000 }, async () => {
  const farEnd = await serve((request, response) =>
    request.url.pathname === "/v1/messages"
      ? answerMessage(request, response, readPlainly)
      : sendJson(response, {}, 400),
  );
  useModelAt(farEnd.url);
  const site = await serveSite({ "/": `<article><p>${SECRET} met James Watt. ${filler(3, 40)}</p></article>` });
  useSettings({
    services: { claude: farEnd.url },
    more: '[search]\nproviders = ["claude"]\nanswer_providers = ["claude"]',
  });
  const { board, fodderId, memoId } = await plantedBoard();
  writeFileSync(join(board.dir, "note.txt"), `${SECRET}\nJames Watt met William Small in Soho.`);
  const required = {
    ...{
      names: ["James Watt"],
      nodeId: "James Watt",
      from: "James Watt",
      to: "William Small",
      id: "james-watt",
      ids: [fodderId],
    },
    ...{
      memoIds: [memoId],
      targetNodeIds: ["James Watt"],
      fodderId,
      since: "2000-01-01",
      provider: "claude",
      query: "Watt",
    },
    ...{
      url: site.url,
      queries: ["James Watt"],
      paths: ["note.txt"],
      path: "note.txt",
      format: "markdown",
      out: "out.md",
    },
  };
  const variants = [
    { handOff: true },
    {},
    { urls: [site.url], prompt: `Who is ${SECRET}?` },
    { queries: [`Quarrington, Zebulon`] },
    { fodderId, offset: 48, maxChars: 12 },
    { query: "SELECT hex(text), replace(title, 'Q', '-Q-') FROM fodder UNION ALL SELECT alias, folded FROM aliases" },
    { from: "model", names: ["James Watt"] },
    ...QUEUES.map(({ name }) => ({ queue: name })),
  ];
  const answered = new Set<string>();
  for (const operation of REMOTE_OPERATIONS) {
    const fields = fieldsOf(operation);
    const base = Object.fromEntries(
      fields.flatMap(({ name, required: isRequired }) => (isRequired ? [[name, required[name]]] : [])),
    );
    for (const variant of variants.filter((each) => Object.keys(each).every((key) => key in operation.input.shape))) {
      const progress = [];
      const host = { ...AGENT, onProgress: (event) => progress.push(event) };
      const said = await operate(board.dir, operation.name, { ...base, ...variant }, host).then(
        (outcome) => answered.add(operation.name) && outcome,
        (error) => error.message,
      );
      const disguised = /5A6562756C6F6E|uarrington|ulon Qu/i;
      expect(JSON.stringify([said, progress]), `${operation.name} ${JSON.stringify(variant)}`).not.toMatch(LEAK);
      expect(JSON.stringify(said), operation.name).not.toMatch(disguised);
    }
  }

  const host = { ...AGENT, cwd: board.dir };
  const { items } = await listResources(host);
  expect(JSON.stringify([items, await Promise.all(items.map(({ uri }) => readResource(host, uri)))])).not.toMatch(LEAK);
  expect([...answered]).toEqual(
    expect.arrayContaining(
      "memos nodes changes source sources sql find extract check triage aliases scrape search".split(" "),
    ),
  );
  const sent = JSON.stringify(farEnd.requests);
  expect(sent).toContain("James Watt");
  expect(sent).not.toMatch(LEAK);
});

it("no export format and no viewer holds a private name, and each says that it left something out", async () => {
  const { board } = await plantedBoard();
  for (const format of FormatName.options) {
    const out = join(scratchFolder(), "out");
    const { text } = await operate(board.dir, "export", { format, out });
    expect(everythingIn(out), format).not.toMatch(LEAK);
    expect(text, format).toMatch(/private/);
  }
  const out = join(scratchFolder(), "board.html");
  await operate(board.dir, "view", { out, wholeSources: true });
  expect(everythingIn(out)).not.toMatch(LEAK);
});

it("a dump leaves out the source that names a private node, and the rest imports exactly", async () => {
  const { board } = await plantedBoard();
  const out = join(scratchFolder(), "board.jsonl");
  expect((await operate(board.dir, "export", { format: "jsonl", out })).text).toContain("1 of fodder");

  const copy = await newBoard();
  await operate(copy.dir, "import", { path: out });
  expect(listMemos(copy)).toMatchObject([{ meta: { kind: "taught" } }]);
  expect((await verify(copy)).problems).toEqual([]);
});

it("an agent is told that a name was left out, and the user sees it", async () => {
  const { board, fodderId } = await plantedBoard();
  expect((await operate(board.dir, "source", { fodderId }, AGENT)).notices).toEqual([
    expect.stringContaining("left out"),
  ]);
  expect((await operate(board.dir, "source", { fodderId })).text).toContain(SECRET);
});

it("an agent cannot change a private node", async () => {
  const { board } = await plantedBoard();
  writeFileSync(join(board.dir, "names.csv"), `name,role\n${SECRET},spy\n`);
  const before = listNodes(board);
  for (const [name, input] of [
    ["add", { names: [SECRET], meta: { role: "spy" } }],
    ["add", { names: [SECRET], aliases: ["Deep Throat"] }],
    ["import", { path: "names.csv" }],
  ]) {
    await expect(operate(board.dir, name, input, AGENT)).rejects.toThrow();
  }
  expect(listNodes(board)).toEqual(before);
});

it("a node made private during an extraction is in none of the later requests", async () => {
  const board = await circleBoard(
    longTexts(30).map((text) => `${SECRET} met William Small. ${text}`),
    { config: "[llm]\nconcurrency = 1" },
  );
  addNode(board, { name: SECRET });
  const model = await serveModel(() => {
    addNode(board, { name: SECRET, private: true });
    return { memos: [] };
  });

  expect(await extractMemos(board)).toMatchObject({ left: 0 });

  expect(model.prompts.length).toBeGreaterThan(3);
  expect(model.prompts.map(({ user }) => LEAK.test(user)).lastIndexOf(true)).toBe(0);
  expect(model.prompts.at(-1).user).not.toContain("met William Small");
});

describe("the withholder", () => {
  it.each([
    ["ANNA PRICE and anna_price.pdf", "[name withheld] and [name withheld].pdf"],
    ["Price, Anna; Mrs. Price", "[name withheld]; [name withheld]"],
    ["https://example.org/?q=Anna%20Price", "https://example.org/?q=[name withheld]"],
    ['{"by":"Anna\\nPrice"}', '{"by":"[name withheld]"}'],
    ["Richard Price named the price.", "Richard Price named the price."],
  ])("turns %s into %s", async (text, shown) => {
    const board = await newBoard();
    addNode(board, { name: "Anna Price", private: true });
    addNode(board, { name: "Richard Price" });
    expect(withholderOf(board).text(text).replace("Mrs. ", "")).toBe(shown);
  });
});
