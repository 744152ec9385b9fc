import { type Progress, progressCounter } from "../../progress.ts";
import { oneLine } from "../../text/printable.ts";

const BAR_WIDTH = 20;
const TERMINAL_REDRAW_MS = 100;
const LOG_LINE_MS = 5000;

function describe({ step, done, partlyDone = 0, total, message }: Progress, count: string, withBar: boolean): string {
  const filled = Math.round(BAR_WIDTH * Math.min(1, total ? (done + partlyDone) / total : 0));
  const bar = withBar && total ? `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ` : "";
  return `${step} ${bar}${count} ${message ?? ""}`;
}

/** Progress on stderr: a bar in a terminal, and an occasional line in a log. */
export function progressBar(): { update(progress: Progress): void; clear(): void } {
  const { stderr } = process;
  const counter = progressCounter();
  let drawnAt = Date.now();
  return {
    update(progress) {
      const count = counter(progress);
      if (Date.now() - drawnAt < (stderr.isTTY ? TERMINAL_REDRAW_MS : LOG_LINE_MS)) return;
      drawnAt = Date.now();
      const line = oneLine(describe(progress, count, stderr.isTTY), (stderr.columns || 100) - 1);
      stderr.write(stderr.isTTY ? `\r${line}\x1b[K` : `${line}\n`);
    },
    clear() {
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}
