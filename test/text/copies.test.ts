import { expect, test } from "vitest";
import { areCopies, fingerprint, passageKey } from "../../src/text/copies.ts";
import { wordKeys } from "../../src/text/words.ts";

const fingerprintOf = (text) => fingerprint(wordKeys(text));

import { filler } from "./nodes.ts";

const story = `The harbour board voted on Monday to close the north quay for repairs, after divers found that three of its
piles had rotted through. The work is expected to last until spring. Fishing boats will land their catch at the old
ferry steps, where a crane is being put up. Several skippers said that the steps dry out at low water, and asked for the
channel to be dredged first. The board promised an answer within the month, and set aside money for a survey.`;

const form = (name) =>
  `${name} is a member of the board of the harbour trust, and has served on its finance committee for several years. ` +
  "Members are chosen by the council, receive no pay, and must declare any interest in the business of the port. " +
  "Their declarations are kept at the harbour office, where anyone may read them during opening hours.";

test.each([
  ["a mirror", story, story],
  ["another format", story, story.replaceAll("\n", " ").replace("north quay", "_north quay_").toUpperCase()],
  [
    "a wire story under two mastheads",
    `Port Gazette\nHome | News | Sport\n\nEXAMPLETON (Wire) - ${story}\n\nSubscribe to the Gazette today.`,
    `Quay to close\n\nBy our staff\n\nEXAMPLETON — ${story}\n\nCopyright Coast Herald. All rights reserved.`,
  ],
])("copies: %s", (_, a, b) => {
  expect([areCopies(a, b), areCopies(b, a)]).toEqual([true, true]);
  expect(fingerprintOf(a).filter((hash) => fingerprintOf(b).includes(hash)).length).toBeGreaterThanOrEqual(8);
});

test.each([
  [
    "two works that quote one letter",
    `${filler(8)}\n\n${story}`,
    `${story}\n\n${form("Ann Example")} ${form("Bo Sample")}`,
  ],
  ["a letter, and a book that quotes it", story, `${filler(30)}\n\n${story}`],
  ["a form filled in with two names", form("Ann Example"), form("Bo Sample")],
  ["the same, with the name last", `${story} It was signed by Ann Example.`, `${story} It was signed by Bo Sample.`],
  ["the same, with the name inside", story.replace("divers", "Ann Example"), story.replace("divers", "Bo Sample")],
  ["texts with no words", "", "…"],
])("not copies: %s", (_, a, b) => {
  expect([areCopies(a, b), areCopies(b, a)]).toEqual([false, false]);
});

test("fingerprints never change, since boards store them", () => {
  expect(fingerprintOf("one two three four five six")).toMatchInlineSnapshot(`
    [
      186159592,
      1324364724,
    ]
  `);
  expect(fingerprintOf(filler(50))).toHaveLength(16);
  expect(fingerprintOf("")).toEqual([]);
});

test("a passage's key ignores typography, but not words", () => {
  expect(passageKey("“It’s _Queen\r\nMab_”--he said.")).toBe(passageKey('"it\'s Queen Mab" — He said'));
  expect(passageKey("He said so.")).not.toBe(passageKey("She said so."));
});
