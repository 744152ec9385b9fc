import type { Command } from "commander";
import type { Operation } from "../../operations/operation.ts";
import { runOperation } from "../../operations/run.ts";
import { addFields } from "./flags.ts";
import { printJson } from "./output.ts";
import { progressBar } from "./progress-bar.ts";

export const GROUP_HEADINGS = {
  start: "Start:",
  loop: "The loop:",
  decide: "Decide:",
  look: "Look:",
  web: "The web:",
  serve: "Serve:",
};

/** "runs tail" is `tail` under `runs`, which exists for it if no operation has that name. */
function commandFor(program: Command, operation: Operation): Command {
  return operation.name.split(" ").reduce((parent, word) => {
    const existing = parent.commands.find((command) => command.name() === word);
    if (existing) return existing;
    const command = parent.command(word).description(operation.summary);
    return parent === program ? command.helpGroup(GROUP_HEADINGS[operation.group]) : command;
  }, program);
}

async function runAndPrint(
  operation: Operation,
  input: unknown,
  options: { board?: string; json?: boolean },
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
    signal: cancel.signal,
    onProgress: bar.update,
  }).finally(() => {
    bar.clear();
    process.off("SIGINT", interrupt);
  });
  for (const notice of outcome.notices) process.stderr.write(`${notice}\n`);
  if (options.json) printJson(outcome.output);
  else process.stdout.write(`${outcome.text}\n`);
  process.exitCode = cancel.signal.aborted ? 130 : outcome.failed ? 1 : 0;
}

export function addOperationCommand(program: Command, operation: Operation): void {
  const command = commandFor(program, operation).description(operation.summary);
  const readArguments = addFields(command, operation);
  command.action(async () => {
    const { input, board } = readArguments();
    const options = program.opts<{ board?: string; json?: boolean }>();
    await runAndPrint(operation, input, { ...options, board: board ?? options.board });
  });
}
