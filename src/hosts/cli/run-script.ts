import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import { userCodeLoader } from "../../config/user-code.ts";
import { CorkboardError, messageOf } from "../../errors.ts";
import * as corkboard from "../../index.ts";
import { decodeText } from "../../read/decode.ts";
import { GROUP_HEADINGS } from "./operation-command.ts";

async function runScript(script: string, args: string[], board: string | undefined): Promise<void> {
  const filename = resolve(script);
  let source: string;
  try {
    source = decodeText(readFileSync(filename)).text;
    if (board !== undefined) process.chdir(board);
  } catch (error) {
    throw new CorkboardError("not_found", `Could not run ${script}: ${messageOf(error)}`);
  }
  process.argv = [process.execPath, filename, ...args];
  await userCodeLoader({ corkboard }).evalModule(source, { filename, async: true, forceTranspile: true });
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .helpGroup(GROUP_HEADINGS.start)
    .description('Run a TypeScript or JavaScript file in which "corkboard" and "zod" resolve with no install.')
    .argument("<script>", "The file. With --board, it runs in that folder.")
    .argument("[args...]", "Passed on in process.argv. Put -- before any that corkboard would take for its own.")
    .allowUnknownOption()
    .action((script: string, args: string[]) => runScript(script, args, program.opts<{ board?: string }>().board));
}
