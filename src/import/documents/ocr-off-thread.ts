import { join } from "node:path";
import { openCache } from "../../config/cache.ts";
import { codeOf } from "../../errors.ts";
import { installedEngines } from "../../ocr/engine.ts";
import type { Raster } from "../../ocr/raster.ts";
import { Recognition } from "../../ocr/recognize.ts";
import { WorkerPool } from "./worker-pool.ts";

export interface OcrRequest {
  raster: Raster;
  /** Of the pixels. */
  hash: string;
  languages: string[] | undefined;
}

/** Changes whenever the same picture may be read otherwise. */
const OCR_VERSION = 1;

const pool = new WorkerPool("dist/ocr-worker.js");

/** Reads one page on a free core. With `cacheDir` it is kept at once, so that no later run reads it again. */
export async function recognizeOffThread(
  request: OcrRequest,
  cacheDir: string | undefined,
  signal: AbortSignal,
): Promise<Recognition> {
  const cache = cacheDir === undefined ? undefined : openCache(join(cacheDir, "ocr"), Recognition);
  // A language that is installed later may read the page better.
  const languages = request.languages ?? {
    any: [...new Set((await installedEngines()).flatMap((engine) => engine.languages))].sort(),
  };
  const key = [OCR_VERSION, request.hash, request.raster.width, languages];
  const known = cache?.get(key);
  if (known) return known;
  const run = (): Promise<Recognition> => pool.run({ request: () => [request, []], signal });
  // A worker that died takes no page with it.
  const recognition = await run().catch((error: unknown) =>
    codeOf(error) === "unreadable" ? run() : Promise.reject(error),
  );
  cache?.set(key, recognition);
  return recognition;
}
