import { join } from "node:path";
import { openCache } from "../../config/cache.ts";
import { Recognition } from "../../ocr/recognize.ts";

/** Pages that OCR has read, each kept at once, so that no later run reads it again. */
export interface OcrCache {
  get(key: string): Recognition | undefined;
  set(key: string, recognition: Recognition): void;
}

export const ocrCacheIn = (cacheDir: string): OcrCache => openCache(join(cacheDir, "ocr"), Recognition);
