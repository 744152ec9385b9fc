import { type Progress, progressCounter } from "../../progress.ts";

const REDRAW_MS = 100;
const LINES = 10;

/** Each page has a line of its own. All other messages share one. */
function pageOf(message = ""): string | undefined {
  return message.match(/^https?:\S+/)?.[0];
}

/** Shows progress events as a few lines, with throttled redraws. Call `stop` when the work ends. */
export function liveProgress(draw: (text: string) => void): { update(progress: Progress): void; stop(): void } {
  const counter = progressCounter();
  let count = "";
  let latest: Progress | undefined;
  let messages: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;
  const redraw = (): void => {
    timer = undefined;
    if (!latest) return;
    draw([`${latest.step} ${count}`, ...messages].join("\n"));
  };
  return {
    update(progress) {
      if (stopped) return;
      const isFirst = !latest;
      const pageUrl = pageOf(progress.message);
      const others = latest?.step === progress.step ? messages.filter((line) => pageOf(line) !== pageUrl) : [];
      messages = [...others, ...(progress.message ? [progress.message] : [])].slice(-LINES);
      latest = progress;
      count = counter(progress);
      if (isFirst) redraw();
      else timer ??= setTimeout(redraw, REDRAW_MS);
    },
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
