import { parentPort } from "node:worker_threads";
import { CorkboardError, type ErrorCode, messageOf } from "../../errors.ts";
import { type Page, type ReadOptions, readPage } from "../../read/read-page.ts";

export interface ReadRequest {
  bytes: Uint8Array;
  options: ReadOptions;
}

/** An error loses its class and its code on the way between threads, so it travels as data. */
export type ReadReply = { page: Page } | { code: ErrorCode; message: string };

async function answer({ bytes, options }: ReadRequest): Promise<ReadReply> {
  try {
    return { page: await readPage(bytes, options) };
  } catch (error) {
    if (error instanceof CorkboardError) return { code: error.code, message: error.message };
    return { code: "unreadable", message: `The document could not be read: ${messageOf(error)}` };
  }
}

parentPort?.on("message", async (request: ReadRequest) => parentPort?.postMessage(await answer(request)));
