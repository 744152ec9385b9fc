import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { z } from "zod";
import type { TurnResult } from "./measure.ts";
import type { SavedPage } from "./pages.ts";

const PYTHON = process.env.PYTHON || "python3";
const Result = z.object({ ms: z.array(z.number()), texts: z.array(z.string()), peakMib: z.number() });

/** The version of trafilatura that `$PYTHON`, or else `python3`, imports. Without one, says how to get it and exits. */
export function requireTrafilatura(): string {
  const code = "import trafilatura; print(trafilatura.__version__)";
  const { status, stdout, stderr, error } = spawnSync(PYTHON, ["-c", code], { encoding: "utf8" });
  if (status === 0) return stdout.trim();
  console.error(`${PYTHON} cannot import trafilatura: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
  console.error(
    "Run `pip install trafilatura lxml_html_clean` in a virtual environment, and set PYTHON to its python.",
  );
  process.exit(2);
}

/** Reads the pages in a Python process of its own, after `warmUp` of them that are not counted. */
export function timeTrafilatura(pages: SavedPage[], warmUp: number): TurnResult {
  console.error(`Timing trafilatura on ${pages.length} pages`);
  const output = execFileSync(PYTHON, [join(import.meta.dirname, "measure.py")], {
    input: JSON.stringify({ files: pages.map(({ file }) => file), warmUp }),
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  return Result.parse(JSON.parse(output));
}
