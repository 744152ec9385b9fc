import { parentPort } from "node:worker_threads";
import { recognize } from "../../ocr/recognize.ts";
import type { OcrRequest } from "./ocr-off-thread.ts";
import { replyOf } from "./worker-pool.ts";

parentPort?.on("message", async ({ raster, languages }: OcrRequest) =>
  parentPort?.postMessage(await replyOf(recognize(raster, languages))),
);
