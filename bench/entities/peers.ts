// The taggers that ours is compared with.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import nlp from "compromise";
import { z } from "zod";
import type { KindedSpan } from "./finding.ts";
import type { LabelledText } from "./sets.ts";

/** What a tagger found in each text, and the CPU time that took. */
export interface Run {
  found: Map<LabelledText, KindedSpan[]>;
  seconds: number;
}

const Matches = z.array(z.object({ offset: z.object({ start: z.int(), length: z.int() }) }));
const Cached = z.object({
  sha256: z.string(),
  seconds: z.number(),
  names: z.array(z.object({ start: z.int(), end: z.int(), kind: z.string() })),
});

export function timed(texts: LabelledText[], find: (text: LabelledText) => KindedSpan[]): Run {
  const began = process.cpuUsage();
  const found = new Map(texts.map((text) => [text, find(text)]));
  const { user, system } = process.cpuUsage(began);
  return { found, seconds: (user + system) / 1e6 };
}

export function byCompromise(texts: LabelledText[]): Run {
  return timed(texts, ({ text }) => {
    const parsed = nlp(text);
    return Object.entries({ person: parsed.people(), organization: parsed.organizations() }).flatMap(([kind, names]) =>
      Matches.parse(names.json({ offset: true })).map(({ offset: { start, length } }) => {
        return { start, end: start + length, kind };
      }),
    );
  });
}

/** Runs bert.py on the sets at `paths`. Texts that are in the file `cache` keep their answers and times. */
export function byBert(texts: LabelledText[], paths: string[], python: string, cache: string): Run {
  execFileSync(python, [fileURLToPath(new URL("bert.py", import.meta.url)), cache, ...paths], { stdio: "pipe" });
  const rows = readFileSync(cache, "utf8").trim().split("\n");
  const byHash = new Map(rows.map((line) => Cached.parse(JSON.parse(line))).map((row) => [row.sha256, row]));
  const run: Run = { found: new Map(), seconds: 0 };
  for (const each of texts) {
    const row = Cached.parse(byHash.get(createHash("sha256").update(each.text).digest("hex")));
    run.found.set(each, row.names);
    run.seconds += row.seconds;
  }
  return run;
}
