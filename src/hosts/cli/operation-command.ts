import type { Writable } from "node:stream";
import type { Command } from "commander";
import { nextPageLine, STATEMENTS_FOR_READERS } from "../../operations/fields.ts";
import type { Operation } from "../../operations/operation.ts";
import { type Outcome, runOperation } from "../../operations/run.ts";
import { OPERATIONS } from "../../operations/table.ts";
import { isPlainObject } from "../../text/hash.ts";
import { printable } from "../../text/printable.ts";
import { addFields } from "./flags.ts";
import { printJson, shellWord } from "./output.ts";
import { progressBar } from "./progress-bar.ts";

export const GROUP_HEADINGS = {
  start: "Start:",
  loop: "The loop:",
  decide: "Decide:",
  look: "Look:",
  web: "The web:",
  serve: "Serve:",
};

/** Nests commands: "runs tail" is `tail` under `runs`, and is its default unless `runs` is itself an operation. */
function commandFor(program: Command, operation: Operation): Command {
  return operation.name.split(" ").reduce((parent, word) => {
    const existing = parent.commands.find((command) => command.name() === word);
    if (existing) return existing;
    const isDefault = parent !== program && !OPERATIONS.some(({ name }) => name === parent.name());
    const command = parent.command(word, { isDefault }).description(operation.summary);
    return parent === program ? command.helpGroup(GROUP_HEADINGS[operation.group]) : command;
  }, program);
}

/** The result's text, with the next-page hint rewritten as an `--after` flag. */
function textOf({ text, output }: Outcome): string {
  if (!isPlainObject(output) || typeof output.next !== "string") return text;
  const flag = printable(`More: add --after ${shellWord(output.next)}`);
  return nextPageLine(output.next).reduce((whole, line) => whole.replace(line, () => flag), text);
}

async function runAndPrint(
  operation: Operation,
  input: unknown,
  options: { board?: string; json?: boolean; textTo: Writable },
): Promise<void> {
  const cancel = new AbortController();
  const interrupt = (): void => {
    process.stderr.write("\nStopping, and keeping what is done. Press Ctrl-C again to quit at once.\n");
    cancel.abort();
  };
  process.once("SIGINT", interrupt);
  const bar = progressBar();
  const outcome = await runOperation(operation, input, {
    caller: "person",
    cwd: process.cwd(),
    boardDir: options.board,
    statementLimit: options.json ? undefined : STATEMENTS_FOR_READERS,
    signal: cancel.signal,
    onProgress: bar.update,
    warn: (text) => void process.stderr.write(`${printable(text)}\n`),
  }).finally(() => {
    bar.clear();
    process.off("SIGINT", interrupt);
  });
  for (const notice of outcome.notices) process.stderr.write(`${notice}\n`);
  if (options.json) printJson(outcome.output);
  else options.textTo.write(`${textOf(outcome)}\n`);
  process.exitCode = cancel.signal.aborted ? 130 : outcome.failed ? 1 : 0;
}

export function addOperationCommand(program: Command, operation: Operation, textTo: Writable): void {
  const command = commandFor(program, operation).description(operation.summary);
  const readArguments = addFields(command, operation);
  const { moreHelp } = operation;
  if (moreHelp) command.addHelpText("after", () => `\n${moreHelp()}`);
  command.action(async () => {
    const { input, board } = readArguments();
    const options = program.opts<{ board?: string; json?: boolean }>();
    await runAndPrint(operation, input, { ...options, board: board ?? options.board, textTo });
  });
}
