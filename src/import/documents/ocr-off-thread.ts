import { codeOf } from "../../errors.ts";
import { installedEngines } from "../../ocr/engine.ts";
import type { Raster } from "../../ocr/raster.ts";
import type { Recognition } from "../../ocr/recognize.ts";
import { canonicalJson, sha256 } from "../../text/hash.ts";
import type { OcrCache } from "./ocr-cache.ts";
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

/** Reads one page on a free core, unless the cache has it. */
export async function recognizeOffThread(
  request: OcrRequest,
  cache: OcrCache | undefined,
  signal: AbortSignal,
): Promise<Recognition> {
  // A language that is installed later may read the page better.
  const languages = request.languages ?? {
    any: [...new Set((await installedEngines()).flatMap((engine) => engine.languages))].sort(),
  };
  const key = sha256(canonicalJson([OCR_VERSION, request.hash, request.raster.width, languages]));
  const known = cache?.get(key);
  if (known) return known;
  const run = (): Promise<Recognition> => pool.run({ request: () => [request, []], signal });
  // Tesseract is a process of its own, which may have been killed.
  const recognition = await run().catch((error: unknown) =>
    codeOf(error) === "unreadable" ? run() : Promise.reject(error),
  );
  cache?.set(key, recognition);
  return recognition;
}
