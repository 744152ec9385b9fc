import { CommanderError } from "commander";
import { redact } from "../../config/secrets.ts";
import { CorkboardError, codeOf, type ErrorCode, messageOf } from "../../errors.ts";
import { errorBody } from "../../operations/errors.ts";
import { printable } from "../../text/printable.ts";
import { printJson } from "./output.ts";
import { buildProgram } from "./program.ts";

// `corkboard memos | head` closes the pipe early, and that is no error.
process.stderr.on("error", () => {});
process.stdout.on("error", (error) => {
  if (codeOf(error) === "EPIPE") return;
  process.stderr.write(`corkboard: Could not print the result: ${messageOf(error)}\n`);
  process.exit(1);
});

const EXIT_CODES: Partial<Record<ErrorCode, number>> = { invalid_input: 2, cancelled: 130 };

const program = buildProgram();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    // Commander has printed the error to stderr, and may have stopped before parsing --json.
    if (error.exitCode !== 0 && process.argv.includes("--json")) {
      const message = error.code === "commander.help" ? "Name a command." : error.message.replace(/^error: /, "");
      printJson(errorBody(new CorkboardError("invalid_input", message)));
    }
  } else {
    const expected = error instanceof CorkboardError;
    const details = expected || !(error instanceof Error) ? messageOf(error) : (error.stack ?? error.message);
    process.stderr.write(`corkboard: ${printable(redact(details))}\n`);
    if (program.opts().json) printJson(errorBody(error));
    process.exitCode = (expected && EXIT_CODES[error.code]) || 1;
  }
}
