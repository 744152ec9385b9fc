#!/usr/bin/env node
import { CommanderError } from "commander";
import { redact } from "../../config/secrets.ts";
import { CorkboardError, codeOf, messageOf } from "../../errors.ts";
import { errorBody } from "../../operations/errors.ts";
import { printable } from "../../text/printable.ts";
import { printJson } from "./output.ts";
import { buildProgram } from "./program.ts";

// `corkboard memos | head` closes the pipe early, and that is no error.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
});

const program = buildProgram();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const expected = error instanceof CorkboardError;
    const details = expected || !(error instanceof Error) ? messageOf(error) : (error.stack ?? error.message);
    process.stderr.write(`corkboard: ${printable(redact(details))}\n`);
    if (program.opts().json) printJson(errorBody(error));
    process.exitCode = expected && error.code === "invalid_input" ? 2 : 1;
  }
}
