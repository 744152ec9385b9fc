import type { Writable } from "node:stream";
import { Command } from "commander";
import { packageVersion } from "../../config/package.ts";
import { OPERATIONS } from "../../operations/table.ts";
import { printable } from "../../text/printable.ts";
import { addDemoCommand } from "./demo.ts";
import { addOperationCommand, GROUP_HEADINGS } from "./operation-command.ts";
import { addRunCommand } from "./run-script.ts";
import { addServeCommands } from "./serve-commands.ts";

export function buildProgram(textTo: Writable = process.stdout): Command {
  const program = new Command("corkboard")
    .description("Who is connected to whom, and how do we know. The loop is search, scrape, extract, triage.")
    .version(packageVersion())
    .option("--board <dir>", "The board's folder. Default: the working folder, or the nearest board above it.")
    .option("--json", "Print the result as JSON.")
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .exitOverride();
  addDemoCommand(program, buildProgram);
  for (const group of Object.keys(GROUP_HEADINGS)) {
    for (const operation of OPERATIONS.filter((each) => each.group === group))
      addOperationCommand(program, operation, textTo);
  }
  addRunCommand(program);
  addServeCommands(program);
  program.commandsGroup("Help:").helpCommand("help [command]", "Explain a command. So does --help.");
  return program;
}
