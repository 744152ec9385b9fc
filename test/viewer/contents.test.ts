import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addFodder, addMemo, addNode, writeViewer } from "../../src/index.ts";
import { dateOf } from "../../src/text/period.ts";
import { addressOf } from "../../src/viewer/client/original.ts";
import { cutExcerpt } from "../../src/viewer/excerpts.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { operate } from "../support/operations.ts";

const FILLER = "The tide came in and went out again. ".repeat(20);

async function boardWithSecrets() {
  const board = await newBoard();
  for (const name of ["Ada Quill", "Bram Oakhollow"]) addNode(board, { name });
  addNode(board, { name: "Zelda Whistlewood", aliases: ["Nightjar"], meta: { phone: "555-0199" }, private: true });
  const cite = async (source, quote, meta, other = "Bram Oakhollow") => {
    const { fodderId } = await addFodder(board, { text: quote, ...source });
    return addMemo(board, { targetNodeIds: ["Ada Quill", other], meta, evidence: [{ fodderId, quote }] });
  };
  const met = "Ada Quill met Bram Oakhollow.";
  await cite({ url: "https://news.example/a", text: `${FILLER}${met} ${FILLER}A distant lighthouse.` }, met, {
    kind: "met",
  });
  const leak = { url: "file:leaked-ledger.txt", title: "Stolen accounts", private: true };
  await cite(leak, "Ada Quill bribed Bram Oakhollow with emeralds.", { kind: "bribed" });
  await cite({ ...leak, url: "file:diary.txt" }, "Ada Quill saw Bram Oakhollow in the boathouse.", {
    kind: "met",
    place: "boathouse",
  });
  await cite({ url: "https://news.example/b" }, "Ada Quill sacked Nightjar.", { kind: "sacked" }, "Zelda Whistlewood");
  await cite(
    { url: "https://news.example/zelda-whistlewood", title: "What Whistlewood saw" },
    "Ada Quill paid Bram Oakhollow, said Zelda Whistlewood.",
    { kind: "paid", summary: "Nightjar saw it." },
  );
  const { memoId } = await cite({ url: "https://tabloid.example/" }, "Ada Quill poisoned Bram Oakhollow.", {
    kind: "poisoned",
  });
  await operate(board.dir, "review", { memoIds: [memoId], state: "rejected" });
  return board;
}

describe("what the file holds", () => {
  const GUARDED = {
    "--include-private": "whistlewood zelda nightjar 555-0199 sacked leaked-ledger stolen emeralds bribed boathouse",
    "--include-rejected": "poisoned tabloid",
    "--whole-sources": "lighthouse",
  };
  const words = Object.values(GUARDED).join(" ").split(" ");

  it.each(["", ...Object.keys(GUARDED)])("is only what was asked for, with the flag '%s'", async (flag) => {
    const board = await boardWithSecrets();
    const { path } = await cliJson(["view", ...(flag ? [flag] : [])], { cwd: board.dir });
    const bytes = readFileSync(path, "utf8");
    expect(bytes).toContain("Ada Quill met Bram Oakhollow.");
    expect(words.filter((word) => bytes.toLowerCase().includes(word)).join(" ")).toBe(GUARDED[flag] ?? "");
    expect(bytes).not.toContain(board.dir);
  });

  it("withholds a private name from a public quote, and keeps the rest", async () => {
    const { path } = await writeViewer(await boardWithSecrets());
    expect(readFileSync(path, "utf8")).toContain("Ada Quill paid Bram Oakhollow, said [name withheld].");
  });

  it("is not an agent's to widen to private material", async () => {
    const { dir } = await boardWithSecrets();
    await expect(operate(dir, "view", { includePrivate: true }, { caller: "agent" })).rejects.toMatchObject({
      code: "forbidden",
    });
    expect(existsSync(join(dir, "corkboard.html"))).toBe(false);
  });
});

it("writes into a folder or to a file, and never over the board's own files", async () => {
  const board = await newBoard();
  expect((await writeViewer(board, { out: board.dir })).path).toBe(join(board.dir, "corkboard.html"));
  expect((await cliJson(["view", "--out", "new/b.html"], { cwd: board.dir })).path).toBe(join(board.dir, "new/b.html"));
  for (const out of ["corkboard.db", "config.toml"]) {
    const before = readFileSync(join(board.dir, out));
    expect((await cli(["view", "--out", out], { cwd: board.dir })).code).not.toBe(0);
    await expect(writeViewer(board, { out: join(board.dir, out) })).rejects.toMatchObject({ name: "CorkboardError" });
    expect(readFileSync(join(board.dir, out)).equals(before)).toBe(true);
  }
});

it("an excerpt is the exact quote, with a little of the text that touches it", async () => {
  const words = fc.constantFrom("tide", " ", " ", "water. The", "\n\n", "😀", "港。", "x".repeat(90));
  const prose = fc.array(words, { maxLength: 150, size: "max" }).map((parts) => parts.join(""));
  await fc.assert(
    fc.property(prose, prose, prose, (head, quote, tail) => {
      const excerpt = cutExcerpt(head + quote + tail, { start: head.length, end: head.length + quote.length }, []);
      expect(excerpt.quote).toBe(quote);
      expect(head.endsWith(excerpt.before.replace(/^…/, ""))).toBe(true);
      expect(tail.startsWith(excerpt.after.replace(/…$/, ""))).toBe(true);
      for (const context of [excerpt.before, excerpt.after]) {
        expect(context.length).toBeLessThanOrEqual(221);
        expect(context.isWellFormed()).toBe(true);
      }
    }),
  );
});

it.each([
  [{ url: "https://a.example/r.pdf#old" }, { quote: "x", page: 7 }, "https://a.example/r.pdf#page=7"],
  [
    { url: "https://a.example/" },
    { quote: "A well-known, R&D" },
    "https://a.example/#:~:text=A%20well%2Dknown%2C%20R%26D",
  ],
  [{ url: "https://a.example/" }, { quote: "- One\n- Two" }, "https://a.example/#:~:text=One,Two"],
  [{ url: "https://a.example/", snapshotUrl: "https://b.example/1" }, { quote: "x" }, "https://b.example/1#:~:text=x"],
  [{ url: "javascript:alert(1)" }, { quote: "x" }, undefined],
])("links %j and %j to %s", (source, excerpt, address) => {
  expect(addressOf(source, excerpt)).toBe(address);
});

it.each([
  [{ date: "1816-06-16T10:00:00Z" }, "1816-06-16"],
  [{ date: "spring 1816" }, "1816"],
  [{ year: 987 }, "0987"],
  [{ startDate: "1816-06" }, "1816-06"],
  [{ date: "unknown", since: "1820s" }, "1820"],
  [{ amount: 1816, candidate: "1816" }, undefined],
])("dates %j as %s", (meta, date) => {
  expect(dateOf(meta)).toBe(date);
});
