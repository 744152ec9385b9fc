import type { Progress } from "../../progress.ts";

const REDRAW_MS = 100;
const LINES = 10;

/** Turns a stream of progress into a few lines that are redrawn at a calm pace. Call `stop` when the work ends. */
export function liveProgress(draw: (text: string) => void): { update(progress: Progress): void; stop(): void } {
  let latest: Progress | undefined;
  let messages: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;
  const redraw = (): void => {
    timer = undefined;
    if (!latest) return;
    draw(
      [`${latest.step} ${latest.done}${latest.total === undefined ? "" : `/${latest.total}`}`, ...messages].join("\n"),
    );
  };
  return {
    update(progress) {
      if (stopped) return;
      const isFirst = !latest;
      // A message that starts as an earlier one did, with the same URL for one, replaces it.
      const subject = progress.message?.split(" ")[0];
      const others = latest?.step === progress.step ? messages.filter((line) => line.split(" ")[0] !== subject) : [];
      messages = [...others, ...(progress.message ? [progress.message] : [])].slice(-LINES);
      latest = progress;
      if (isFirst) redraw();
      else timer ??= setTimeout(redraw, REDRAW_MS);
    },
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
