// Writes test/fixtures/boards/format-N: a board of the current format with some of everything, and what it holds.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MIGRATIONS } from "../src/board/format/migrations.ts";
import { packagePath } from "../src/config/package.ts";
import { addCandidates, addFodder, Corkboard, listMemos } from "../src/index.ts";
import { runOperation } from "../src/operations/run.ts";
import { operationCalled } from "../src/operations/table.ts";
import { contentsOf } from "../test/promises/contents.ts";

const out = packagePath(`test/fixtures/boards/format-${MIGRATIONS.length}`);
if (existsSync(out)) throw new Error(`${out} exists, and a released format's board is never rebuilt.`);
const scratch = mkdtempSync(join(tmpdir(), "corkboard-fixture-"));
const dir = join(scratch, "board");
Object.assign(process.env, {
  CORKBOARD_HOME: join(scratch, "home"),
  CORKBOARD_OFFLINE: "1",
  CORKBOARD_PRIVACY_SHOW_TO_AGENTS: "true",
});

function run(...words: string[]): string {
  const args = [packagePath("dist/cli.js"), ...words, "--json"];
  return execFileSync(process.execPath, args, { cwd: existsSync(dir) ? dir : scratch, encoding: "utf8" });
}

run("init", dir, "--template", "circle");
run("add", "William Small", "Thomas Jefferson", "Doctor Priestley", "--kind", "person");
run("add", "Samuel Galton", "--kind", "person", "--private");
run("aliases", "William Small", "--alias", "Dr Small");
run("ingest", packagePath("examples/demo/documents"));
run("extract", "--model", "co-mention");

const board = await Corkboard.open(dir);
const note = "🌕 Doctor Priestley knew James Keir. Samuel Galton supported Joseph Priestley.";
await addFodder(board, { url: "https://example.org/moon", text: "An earlier version of the page." });
const { fodderId } = await addFodder(board, { url: "https://example.org/moon", text: note });
await addFodder(board, { url: "notes:private", text: "James Keir wrote to James Watt.", private: true });
await addFodder(board, { url: "https://example.org/not-yet-fetched", targetNodeIds: ["james-watt"] });
addCandidates(board, [{ name: "John Roebuck", kind: "person" }, { name: "Anna Seward" }]);
run("reject", "Anna Seward");

function memo(targets: string[], kind: string, ...flags: string[]): void {
  run(
    "memo",
    ...targets,
    "--meta",
    JSON.stringify({ kind, summary: `${targets.join(` ${kind} `)}.` }),
    "--by-agent",
    ...flags,
  );
}
const quoting = (source: string, quote: string): string[] => [
  "--evidence",
  JSON.stringify({ fodderId: source, quote }),
];
memo(["Doctor Priestley", "James Keir"], "knew", ...quoting(fodderId, "Doctor Priestley knew James Keir."));
memo(
  ["Samuel Galton", "Joseph Priestley"],
  "supported",
  ...quoting(fodderId, "Samuel Galton supported Joseph Priestley."),
);
memo(["James Keir", "James Watt"], "wrote_to", ...quoting("notes:private", "James Keir wrote to James Watt."));
memo(["Erasmus Darwin", "William Withering"], "quarrelled", "--stance", "alleged");

// Two accounts of one meeting, which are joined, and another meeting.
const meetings = ["Watt met Boulton at Soho.", "Boulton showed Watt round Soho.", "Boulton visited Watt in Cornwall."];
const diary = await addFodder(board, { url: "https://example.org/diary", text: meetings.join(" ") });
for (const summary of meetings) {
  const meta = JSON.stringify({ kind: "met", summary });
  run("memo", "James Watt", "Matthew Boulton", "--meta", meta, "--by-agent", ...quoting(diary.fodderId, summary));
}
const atSoho = listMemos(board, { kind: "met" }).filter(({ meta }) => String(meta.summary).includes("Soho"));
run("join", ...atSoho.map(({ memoId }) => memoId));

// The claim about the second recipient is held, since he is not a node.
const letter = [
  "From: James Watt <watt@example.org>",
  "To: Matthew Boulton <boulton@example.org>, William Murdoch <murdoch@example.org>",
  "Date: Mon, 4 Mar 2019 09:00:00 +0000",
  "Subject: The engine",
  "",
  "It runs.",
];
writeFileSync(join(scratch, "letter.eml"), letter.join("\r\n"));
run("ingest", join(scratch, "letter.eml"));
writeFileSync(join(scratch, "links.csv"), "source,target,kind,from\nJames Keir,Matthew Boulton,collaborated,1778\n");
run("import", join(scratch, "links.csv"));

const secondReading = JSON.parse(run("check", "--hand-off")).handOff;
const verdicts = [{ memo: 1, problem: "details", reason: "A doubt, for the fixture." }];
run("check", "--ticket", secondReading.ticket, "--reply", JSON.stringify({ verdicts, sameEvent: [] }));

const { ticket } = JSON.parse(run("extract", "Thomas Jefferson", "--hand-off")).handOff;
run("extract", "--ticket", ticket, "--reply", '{"memos": [], "candidates": []}');
run("search", "--provider", "local", "--limit", "3");
run("distinct", "James Keir", "James Watt");
run("merge", "joseph-priestley", "doctor-priestley");
run("extract", "--model", "co-mention");
const [accepted, rejected] = listMemos(board, { where: { lead: true } }).map(({ memoId }) => memoId);
for (const review of [
  { memoIds: [accepted], state: "accepted", note: "The quote bears it out." },
  { memoIds: [rejected], state: "rejected" },
]) {
  await runOperation(operationCalled("review"), review, { caller: "agent", cwd: dir });
}
run("export", "--format", "jsonl", "--include-private", "--out", join(out, "board.jsonl"));
writeFileSync(join(out, "contents.json"), `${JSON.stringify(await contentsOf(board), null, 1)}\n`);
board.close();

for (const name of ["corkboard.db", "blobs", "config.toml", "schemas.ts"]) {
  cpSync(join(dir, name), join(out, "board", name), { recursive: true });
}
rmSync(scratch, { recursive: true });
