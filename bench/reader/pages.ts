import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { getDomain } from "tldts";
import { z } from "zod";

export const SCORED_SETS = ["articles", "multilingual", "page-types"];

const Truth = z.object({
  url: z
    .string()
    .nullish()
    .transform((url) => url ?? undefined),
  articleBody: z.string().optional(),
  mainContent: z.string().optional(),
  with: z.array(z.string()).optional(),
  without: z.array(z.string()).optional(),
});

export interface SavedPage extends z.infer<typeof Truth> {
  set: string;
  id: string;
  /** The registrable domain. All of blogspot.com is one site, since its blogs share their templates. */
  site: string;
  file: string;
}

export function listPages(folder: string, sets = SCORED_SETS): SavedPage[] {
  return sets.flatMap((set) => {
    const truths = z.record(z.string(), Truth).parse(JSON.parse(readFileSync(join(folder, set, "truth.json"), "utf8")));
    return Object.entries(truths).map(([id, truth]) => {
      const address = truth.url?.replace(/^https?:\/\/web\.archive\.org\/web\/[^/]+\//, "");
      return { ...truth, set, id, site: getDomain(address ?? "") ?? id, file: join(folder, set, `${id}.html.gz`) };
    });
  });
}

export function bytesOf(page: SavedPage): Uint8Array {
  return gunzipSync(readFileSync(page.file));
}
