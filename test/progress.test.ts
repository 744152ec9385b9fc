import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { progressBar } from "../src/hosts/cli/progress-bar.ts";
import { liveProgress } from "../src/hosts/pi/live-progress.ts";
import { progressCounter } from "../src/progress.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

it("gives the time left once a step has a rate, and times each step apart", () => {
  const counter = progressCounter();
  const after = (seconds: number, done: number, more = {}) => {
    vi.advanceTimersByTime(seconds * 1000);
    return counter({ step: "ingest", done, total: 1000, ...more });
  };
  expect(after(0, 100)).toBe("100/1000");
  expect(after(1, 101)).toBe("101/1000");
  expect(after(9, 101)).toBe("101/1000, about 2 h 30 min left");
  expect(after(90, 200)).toBe("200/1000, about 13 min left");
  expect(after(0, 5, { step: "index" })).toBe("5/1000");
  expect(after(0, 900)).toBe("900/1000, about 15 s left");
  expect(after(1, 1000)).toBe("1000/1000");
  expect(after(60, 0, { total: 2 })).toBe("0/2");
  expect(after(60, 0, { total: 2, partlyDone: 0.5 })).toBe("0/2, about 3 min left");
  expect(after(1, 7, { total: undefined })).toBe("7");
});

it("the command line and pi show the same time left", () => {
  const written = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const draw = vi.fn();
  const hosts = [progressBar(), liveProgress(draw)];
  for (const done of [0, 10]) {
    for (const host of hosts) host.update({ step: "check", done, total: 130 });
    vi.advanceTimersByTime(10_000);
  }
  expect(written.mock.lastCall[0]).toContain("10/130, about 2 min left");
  expect(draw).toHaveBeenLastCalledWith("check 10/130, about 2 min left");
});
