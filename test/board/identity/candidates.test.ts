import * as fc from "fast-check";
import { expect, it } from "vitest";
import { recordSighting } from "../../../src/board/candidates.ts";
import { aliasesOf } from "../../../src/board/identity/aliases.ts";
import { unmergeNode } from "../../../src/board/identity/merge/merge.ts";
import {
  addCandidates,
  addFodder,
  addNode,
  coverage,
  listNodes,
  mergeNodes,
  pairsWithoutMemos,
  promoteCandidate,
  rejectCandidates,
  unpromotedCandidates,
} from "../../../src/index.ts";
import { newBoard } from "../../support/board.ts";
import { operate } from "../../support/operations.ts";

/** Stores a source, and a sighting of each [name] in it, as extraction would. */
async function read(board, url, marked, nearNodeIds = [], isPrivate = false) {
  const text = marked.replace(/[[\]]/g, "");
  const { fodderId } = await addFodder(board, { url: `file:${url}`, text, private: isPrivate });
  let start = 0;
  for (const line of marked.split("\n")) {
    const quote = line.replace(/[[\]]/g, "");
    const evidence = { fodderId, start, end: start + quote.length, quote };
    for (const [, name] of line.matchAll(/\[(.*?)\]/g))
      recordSighting(board, { name, kind: "person", evidence, nearNodeIds });
    start += quote.length + 1;
  }
}

async function geneva() {
  const board = await newBoard();
  for (const name of ["Lord Byron", "Percy Shelley"]) addNode(board, { name });
  await read(board, "a", "Lord Byron hired [John Polidori].\nHe soon tired of [Dr. Polidori].", ["lord-byron"]);
  await read(board, "b", "[John William Polidori] once challenged Percy Shelley.", ["percy-shelley"]);
  const often = "[Matthew Lewis] came in August.\n[Matthew Lewis] told ghost stories.\n[Matthew Lewis] soon left.";
  for (const copy of ["c", "copy-of-c", "another-copy"]) await read(board, copy, often);
  await read(board, "d", "[Claire Clairmont] wrote to Lord Byron.", ["lord-byron"]);
  return board;
}
const groupsOf = (board, options?) =>
  unpromotedCandidates(board, options).items.map(({ name, otherNames }) => [name, ...otherNames].join(" = "));

it("groups names, ranks by independent sources and then links, and shows quotes from different sources", async () => {
  const board = await geneva();
  const { output, text } = await operate(board.dir, "triage", { queue: "unpromotedCandidates" });

  expect(output.items).toMatchObject([
    {
      name: "John Polidori",
      otherNames: ["Dr. Polidori", "John William Polidori"],
      sourceCount: 2,
      mentionCount: 3,
      linkedNodeIds: ["lord-byron", "percy-shelley"],
    },
    { name: "Claire Clairmont", sourceCount: 1 },
    {
      name: "Matthew Lewis",
      sourceCount: 1,
      mentionCount: 9,
      quotes: [{ quote: "Matthew Lewis told ghost stories." }],
    },
  ]);
  expect(new Set(output.items[0].quotes.map(({ fodderId }) => fodderId)).size).toBe(2);
  expect(text).toContain('"Claire Clairmont wrote to Lord Byron."');
  mergeNodes(board, "lord-byron", "percy-shelley");
  expect(unpromotedCandidates(board).items[0].linkedNodeIds).toEqual(["lord-byron"]);
});

it("keeps apart names that could be two people", async () => {
  const board = await newBoard();
  addNode(board, { name: "Percy Shelley" });
  await read(
    board,
    "a",
    "[Mary Shelley] and [Shelley]; [Leigh Hunt] and [Mrs. Hunt]; [John Miller] and [John Muller].",
  );
  await read(board, "b", "[William Godwin] and [William Godwin Jr.]; [John Adams], [John Q. Adams], [John C. Adams].");
  await read(board, "c", "[John Keats] is here.");
  await read(board, "d", "Some other [Keats] is there.");
  expect(groupsOf(board).filter((group) => group.includes("="))).toEqual([]);
  const shelley = unpromotedCandidates(board).items.find(({ name }) => name === "Shelley");
  expect(shelley.likeNodeIds).toEqual(["percy-shelley"]);
});

const filler = "Nothing happened that year. ".repeat(100);

it.each([
  [
    "a famous surname",
    `[Marlock] wrote. He read [Marlock].\nAll praised [Marlock].\n${filler}\n[Ned Marlock] was a clerk.`,
  ],
  ["a nickname in a family", "[Thomas Marlock] had two sons, George Marlock and the other.\n[Tom Marlock] died young."],
  [
    "a titled namesake",
    "[Charles Wynn Marlock] was a critic.\n[Sir Charles Marlock] has his papers.\n[Marlock] agreed.",
  ],
])("keeps apart what one source tells apart: %s", async (_case, text) => {
  const board = await newBoard();
  await read(board, "a", text);
  expect(groupsOf(board).filter((group) => group.includes("="))).toEqual([]);
});

it.each([
  [
    "a surname after its full name",
    `[Ned Marlock] was a clerk.\n${filler}\n[Marlock] wrote. He read Marlock. All praised Marlock.`,
  ],
  ["a surname in a headline", "[Marlock] resigns\nMarlock goes\nMarlock's fall\n[Ned Marlock] was a clerk."],
  ["a nickname with no relative", "[Thomas Marlock] was a poet.\nShe married [Tom Marlock]."],
])("groups two forms in one source: %s", async (_case, text) => {
  const board = await newBoard();
  await read(board, "a", text);
  expect(groupsOf(board)).toHaveLength(1);
});

it("pages without skipping while candidates are decided", async () => {
  const board = await geneva();
  const { items, next } = unpromotedCandidates(board, { limit: 1 });
  rejectCandidates(board, [items[0].candidateId]);
  expect(groupsOf(board, { after: next })).toEqual(["Claire Clairmont", "Matthew Lewis"]);
});

it("promotes in bulk, all or none, and looks for the new nodes in the pages already held", async () => {
  const board = await geneva();
  const promote = (names) => operate(board.dir, "promote", { names });
  await expect(promote(["john-polidori", "nobody"])).rejects.toMatchObject({ code: "not_found" });
  expect(listNodes(board)).toHaveLength(2);
  expect((await pairsWithoutMemos(board)).items).toEqual([]);

  const { output } = await promote(["john-polidori", "Dr. Polidori", "claire clairmont"]);

  expect(output).toMatchObject({
    left: 1,
    nodes: [{ nodeId: "john-polidori", meta: { kind: "person" } }, { aliases: [] }],
  });
  expect(output.nodes[0].aliases.toSorted()).toEqual(["Dr. Polidori", "John William Polidori"]);
  expect((await pairsWithoutMemos(board)).items).toHaveLength(3);
  expect((await promote(["Dr. Polidori"])).output.nodes[0].nodeId).toBe("john-polidori");
  expect(() => rejectCandidates(board, ["Dr. Polidori"])).toThrow("already on the board");
});

it("attaches a name to a node, by itself if asked", async () => {
  const board = await geneva();
  await operate(board.dir, "promote", { names: ["Dr. Polidori"], aliasOf: "Lord Byron", alone: true });
  expect(aliasesOf(board, "lord-byron")).toEqual([{ alias: "Dr. Polidori", origin: "candidate" }]);
  expect(groupsOf(board)[0]).toBe("John Polidori = John William Polidori");
});

it("remembers a rejection, until someone promotes the name", async () => {
  const board = await geneva();
  const { output } = await operate(board.dir, "reject", {
    names: ["John Polidori", "matthew-lewis", "claire-clairmont"],
  });
  expect([output.candidates.length, output.left]).toEqual([5, 0]);
  await read(board, "e", "[DR. POLIDORI] again.");
  expect(addCandidates(board, ["matthew lewis"])).toMatchObject([{ status: "rejected" }]);
  expect((await coverage(board)).queues.unpromotedCandidates).toBe(0);
  expect(promoteCandidate(board, "Matthew Lewis").nodeId).toBe("matthew-lewis");
});

it("asks which namesake is meant, and takes an id for a new one", async () => {
  const board = await newBoard();
  for (const nodeId of ["elder", "younger"]) addNode(board, { name: "William Godwin", nodeId });
  expect(addCandidates(board, ["WILLIAM GODWIN"])).toEqual([]);
  addCandidates(board, ["William Godwin"], { skipKnownNodes: false });
  const ambiguous = expect.objectContaining({ code: "ambiguous", message: expect.stringContaining("elder, younger") });
  expect(() => promoteCandidate(board, "William Godwin")).toThrow(ambiguous);
  expect(promoteCandidate(board, "William Godwin", { nodeId: "third" }).nodeId).toBe("third");
});

it("keeps what only a private source says from agents and from public nodes", async () => {
  const board = await geneva();
  await read(
    board,
    "diary",
    "[Elise Duvillard] and [Paolo Foggi] know.\n[J. Polidori] and [Claire Clairmont] too.",
    [],
    true,
  );
  const agent = { caller: "agent" };
  const { output, text } = await operate(board.dir, "triage", { queue: "unpromotedCandidates" }, agent);
  expect(JSON.stringify([output, text])).not.toMatch(/Elise|J\. Polidori|too\./);
  for (const action of ["promote", "reject"]) {
    await expect(operate(board.dir, action, { names: ["elise-duvillard"] }, agent)).rejects.toMatchObject({
      code: "not_found",
    });
  }

  expect(promoteCandidate(board, "John Polidori").aliases).not.toContain("J. Polidori");
  expect(promoteCandidate(board, "Elise Duvillard").private).toBe(true);
  const opened = await operate(board.dir, "promote", { names: ["Paolo Foggi"], public: true });
  expect(opened.output.nodes[0].private).toBe(false);
});

it("keeps the queue as it would be if worked out afresh, whatever changes", { timeout: 60_000 }, async () => {
  const name = fc.constantFrom(
    ...[
      "Mary Shelley",
      "Shelley",
      "M. Shelley",
      "Mark Shelley",
      "Polidori",
      "John Polidori",
      "John A. Polidori",
      "M. Lewis",
    ],
  );
  const changes = {
    read: (board, x, y, at) =>
      read(board, `later-${at}`, `[${x}] met [${y}] on day ${at}.`, ["lord-byron", "percy-shelley"]),
    add: (board, x) => addNode(board, { name: x }),
    reject: (board) =>
      rejectCandidates(
        board,
        groupsOf(board)
          .slice(0, 1)
          .map((group) => group.split(" = ")[0]),
        { alone: true },
      ),
    merge: (board) => mergeNodes(board, "lord-byron", "percy-shelley").alreadyMerged && unmergeNode(board),
    hideNode: (board) => addNode(board, { name: "Lord Byron", private: true }),
    hideSource: (board, _x, _y, at) => board.db.run("UPDATE fodder SET private = 1 WHERE seq = ?", at + 1),
    forget: (board, x) => board.db.run("DELETE FROM candidates WHERE name = ?", x),
  };
  const step = fc.tuple(fc.constantFrom("read", "read", "merge", ...Object.keys(changes)), name, name);
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 12 }), async (steps) => {
    const board = await geneva();
    const queue = () =>
      [true, false].map((includePrivate) => ({
        ...unpromotedCandidates(board, { includePrivate }),
        ranks: board.db.all("SELECT * FROM candidate_ranks"),
      }));
    for (const [at, [change, x, y]] of steps.entries()) {
      await changes[change](board, x, y, at);
      const kept = queue();
      board.db.exec(
        "DELETE FROM candidate_members; INSERT INTO ungrouped_candidates SELECT candidate_id FROM candidates",
      );
      expect(kept).toEqual(queue());
    }
  });
  await fc.assert(property, { numRuns: 20 });
});

it("keeps the source of a name that a program proposes, and refuses what it cannot keep", async () => {
  const board = await newBoard();
  const quote = "Tita Falcieri rowed them out.";
  const { fodderId } = await addFodder(board, { url: "file:lake.txt", text: `It was calm. ${quote}` });

  for (const [proposal, code] of [
    [{ name: "Joe Murray", fodderId }, "quote_not_found"],
    [{ name: "Joe Murray", quote }, "invalid_input"],
    [{ name: "Joe Murray", source: fodderId }, "invalid_input"],
  ]) {
    expect(() => addCandidates(board, ["Ann Rood", proposal])).toThrow(expect.objectContaining({ code }));
  }
  addCandidates(board, [{ name: "Tita Falcieri", fodderId, quote }]);

  expect(unpromotedCandidates(board).items.map(({ name }) => name)).toEqual(["Tita Falcieri"]);
  expect((await operate(board.dir, "triage", { queue: "unpromotedCandidates" })).text).toContain(quote);
  expect(() => promoteCandidate(board, undefined)).toThrow(expect.objectContaining({ code: "invalid_input" }));
});
