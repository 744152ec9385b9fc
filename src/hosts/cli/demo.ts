import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Writable } from "node:stream";
import type { Command } from "commander";
import { makeFolder, storageError } from "../../config/files.ts";
import { packagePath } from "../../config/package.ts";
import { CorkboardError } from "../../errors.ts";
import { printable } from "../../text/printable.ts";
import { GROUP_HEADINGS } from "./operation-command.ts";
import { printJson, shellWord } from "./output.ts";

const INPUTS = "demo-inputs";
const EXTRACT = ["extract", "--model", "co-mention"];

interface DemoMemo {
  targets: string[];
  meta: object;
  stance?: string;
  file: string;
  quote: string;
}

function memoCommand({ targets, meta, stance, file, quote }: DemoMemo): string[] {
  const evidence = JSON.stringify({ fodderId: `file:documents/${file}`, quote });
  return [
    "memo",
    ...targets,
    "--meta",
    JSON.stringify(meta),
    ...(stance ? ["--stance", stance] : []),
    "--by-agent",
    "--evidence",
    evidence,
  ];
}

/** What the demo says, and the commands that it runs in the board's folder. */
function tour(): [string, ...string[][]][] {
  const memos = JSON.parse(readFileSync(packagePath("examples/demo/memos.json"), "utf8")) as DemoMemo[];
  return [
    ["Add four short documents. On the web, `search` and `scrape` would find them.", ["ingest", `${INPUTS}/documents`]],
    [
      "You need no list of names. With no model, extraction proposes those that it finds.",
      EXTRACT,
      ["triage", "unpromotedCandidates", "--limit", "3"],
    ],
    ["Put the first few on the board.", ["promote", "Matthew Boulton", "Benjamin Franklin", "Erasmus Darwin"]],
    ["Or bring your own list: the Lunar Society of Birmingham and its friends.", ["import", `${INPUTS}/names.csv`]],
    ["Now extraction finds leads: pairs that are named together.", EXTRACT],
    [
      "A model would turn those into claims. Here we add a few ourselves; each quote must be in its source.",
      ...memos.map(memoCommand),
    ],
    ["Ask the board.", ["memos", "Boulton", "Watt"], ["path", "Thomas Jefferson", "James Watt"]],
    ["Anyone can check every quote against its source.", ["verify"]],
    ["Open this file in a browser, and click a line.", ["view", "--title", "The Lunar Society"]],
  ];
}

async function runDemo(dir: string, newProgram: (textTo: Writable) => Command, json: boolean): Promise<void> {
  const folder = resolve(dir);
  if (existsSync(folder) && readdirSync(folder).length > 0 && !existsSync(join(folder, INPUTS))) {
    throw new CorkboardError("conflict", `${folder} is not empty. Give the demo a new folder: corkboard demo DIR.`);
  }
  // With --json, stdout holds one result and nothing else.
  const textTo = json ? process.stderr : process.stdout;
  const say = (text: string): void => void textTo.write(`${printable(text)}\n`);
  const run = async (words: string[]): Promise<void> => {
    say(`\n$ corkboard ${words.map(shellWord).join(" ")}`);
    await newProgram(textTo).parseAsync(words, { from: "user" });
  };
  say("# Start a board. This demo needs no key and no network.");
  try {
    makeFolder(folder);
    for (const name of ["names.csv", "documents"]) {
      cpSync(packagePath("examples/demo", name), join(folder, INPUTS, name), { recursive: true });
    }
  } catch (error) {
    throw storageError(error, folder);
  }
  await run(["init", dir]);
  say(`\n$ cd ${shellWord(dir)}`);
  process.chdir(folder);
  for (const [remark, ...commands] of tour()) {
    say(`\n# ${remark}`);
    for (const words of commands) {
      await run(words);
      if (process.exitCode) return;
    }
  }
  if (json) printJson({ dir: folder, viewer: join(folder, "corkboard.html") });
}

export function addDemoCommand(program: Command, newProgram: (textTo: Writable) => Command): void {
  program
    .command("demo")
    .helpGroup(GROUP_HEADINGS.start)
    .description("Build a small board step by step, with no key or network.")
    .argument("[dir]", "A new folder for it.", "corkboard-demo")
    .action((dir: string) => runDemo(dir, newProgram, program.opts<{ json?: boolean }>().json ?? false));
}
