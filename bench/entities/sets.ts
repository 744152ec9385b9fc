import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { z } from "zod";

const Labelled = z.object({
  text: z.string(),
  names: z.array(z.object({ start: z.int(), end: z.int(), kind: z.string(), nodeId: z.string().optional() })),
  nodes: z.array(z.object({ nodeId: z.string(), name: z.string(), kind: z.string().optional() })).optional(),
});
export type LabelledText = z.infer<typeof Labelled> & { set: string };

export const TRAINING_SETS = ["wikigold", "web", "litbank", "redocred"];

export function pathOf(folder: string, set: string): string {
  const path = join(folder, `${set}.jsonl.gz`);
  if (!existsSync(path)) throw new Error(`${path} is missing. Pass the folder that holds the labelled texts.`);
  return path;
}

export function loadSet(folder: string, set: string): LabelledText[] {
  const lines = gunzipSync(readFileSync(pathOf(folder, set)))
    .toString()
    .trim()
    .split("\n");
  return lines.map((line) => ({ ...Labelled.parse(JSON.parse(line)), set }));
}
