import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { findBoardDir } from "../../board/locate.ts";
import { redact } from "../../config/secrets.ts";
import { fetch } from "../../config/sections/fetch.ts";
import { loadSettings, type Settings } from "../../config/settings.ts";
import { oneLine, plural, printable } from "../../text/printable.ts";
import { GROUP_HEADINGS } from "./operation-command.ts";
import { printJson } from "./output.ts";
import { untilStopped } from "./until-stopped.ts";

const EXIT_LIMIT_MS = 1000;

function parseConcurrency(text: string): number {
  const concurrency = fetch.shape.concurrency.safeParse(Number(text));
  if (concurrency.success) return concurrency.data;
  throw new InvalidArgumentError(`${concurrency.error.issues[0]?.message}.`);
}

/** A worker needs no board. If started in one, it reads the board's settings and closes it. */
async function settingsFor(named: string | undefined): Promise<Settings> {
  if (named === undefined && !findBoardDir(resolve("."))) return loadSettings();
  const { Corkboard } = await import("../../board/corkboard.ts");
  const board = await Corkboard.open(named);
  board.close();
  return board.settings;
}

export function addWorkerCommand(program: Command): void {
  program
    .command("worker")
    .helpGroup(GROUP_HEADINGS.serve)
    .description("Fetch pages and read documents for any `scrape` or `ingest` that uses the same queue.redis_url.")
    .option(
      "--concurrency <n>",
      "Pages in hand at once, and documents up to one a core. Default: fetch.concurrency.",
      parseConcurrency,
    )
    .action(async (flags: { concurrency?: number }) => {
      const { board, json } = program.opts<{ board?: string; json?: boolean }>();
      const own = await settingsFor(board);
      const { concurrency = own.fetch.concurrency } = flags;
      const log = (line: string): void => void process.stderr.write(`${oneLine(printable(redact(line)), 300)}\n`);
      const { startWorker } = await import("../worker/worker.ts");
      const stopped = untilStopped();
      const { address, drain } = await startWorker({ ...own, fetch: { ...own.fetch, concurrency } }, log);
      if (json) printJson({ redis: address, concurrency });
      else process.stdout.write(`Working for Redis at ${address}, ${plural(concurrency, "page")} at once.\n`);
      await stopped;
      log("Finishing the pages in hand.");
      await drain();
      // If Redis is down, fetches whose results cannot be delivered may still keep the process alive.
      setTimeout(() => process.exit(), EXIT_LIMIT_MS).unref();
    });
}
