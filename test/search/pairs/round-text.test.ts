import { expect, test } from "vitest";
import { renderRound } from "../../../src/operations/pairs/round-text.ts";

const round = {
  searches: [],
  skipped: [],
  newSources: 0,
  toFetch: 0,
  left: 1,
  leftOut: 0,
  awaitedPages: 0,
  spentUsd: 0,
};

function shownReason(reason) {
  const text = renderRound({ ...round, local: false, failed: [{ nodeIds: ["ann"], reason }] });
  return text.slice("failed for ann: ".length, text.indexOf("\n0 searches"));
}

test("a reason keeps its lines, indented so that none passes for a line of the report", () => {
  expect(shownReason("Nobody could:\n- one\r\n- two\r- three")).toBe("Nobody could:\n  - one\n  - two\n  - three");
});

test("a reason is cut at 1,200 characters, however many lines it has", () => {
  const shown = shownReason("- a provider failed\n".repeat(500));
  expect(shown).toHaveLength(1200);
  expect(shown).toMatch(/^- a provider failed .*…$/);
});
