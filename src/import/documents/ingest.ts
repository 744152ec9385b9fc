import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { getNode } from "../../board/node-list.ts";
import { CorkboardError } from "../../errors.ts";
import { LongCallArguments, type LongCallOptions } from "../../progress.ts";
import { isWebUrl, sourceUrl } from "../../text/url.ts";
import { validate } from "../../text/validate.ts";
import type { Problem } from "./entry.ts";
import { type DiskFile, listFiles, openFiles } from "./list-files.ts";
import { FileStore, type FileToStore, IngestResult } from "./store-files.ts";
import { budgetFor, documentsIn } from "./unpack.ts";

export { IngestResult };

interface IngestOptions extends LongCallOptions {
  /** The web address of which the one file given is a saved copy. */
  url?: string;
  /** The nodes that the documents are about, by id or name. Default: none. */
  targetNodeIds?: string[];
  /** Mark the documents private. Default: false, unless the board already holds the same file privately. */
  private?: boolean;
  /** Opens encrypted PDFs. It is not stored. */
  password?: string;
  /** Tesseract's codes, such as `["deu", "fra"]`. Default: chosen among the languages that are installed. */
  ocrLanguages?: string[];
}

// Strict, because a misspelt `private` would leave a document open to models and exports.
const IngestArguments = z.strictObject({
  url: z.string().optional(),
  targetNodeIds: z.array(z.string()).optional(),
  private: z.boolean().optional(),
  password: z.string().optional(),
  ocrLanguages: z.array(z.string()).optional(),
  ...LongCallArguments.shape,
});

function notOnePage(): CorkboardError {
  return new CorkboardError("invalid_input", "`url` is the http(s) address of one saved page. Give one file with it.");
}

async function* documentsOf(files: (DiskFile | Problem)[], options: IngestOptions): AsyncGenerator<FileToStore> {
  const known = options.url === undefined ? undefined : { url: sourceUrl(options.url) };
  let left = files.length;
  for (const opened of openFiles(files)) {
    const entry = { ...opened, isPrivate: options.private };
    left--;
    let [count, bytes] = [0, 0];
    for await (const file of "state" in entry ? [entry] : documentsIn(entry, budgetFor(entry.size))) {
      if (known && file.depth > 0) throw notOnePage();
      count++;
      bytes += "bytes" in file ? file.bytes.length : 0;
      // The rest of a mailbox is taken to be like its beginning.
      const inside = "size" in entry && bytes > 0 ? Math.floor(Math.max(0, entry.size / bytes - 1) * count) : 0;
      yield { file, known, toCome: inside + left };
    }
  }
}

/**
 * Adds the user's own documents: files, and folders of them. Each message of a mailbox, each attachment and each file
 * of an archive is a source. A bad file is listed in `failed` and does not stop the rest. Throws for invalid arguments,
 * an unknown target node, a failure to write to the board, or workers that stay out of reach.
 */
export async function ingest(board: Corkboard, paths: string[], options: IngestOptions = {}): Promise<IngestResult> {
  validate(z.array(z.string().min(1)), paths, "The list of paths");
  validate(IngestArguments, options, "An option of ingest");
  const targetNodeIds = options.targetNodeIds?.map((reference) => getNode(board, reference).nodeId);
  const files = listFiles(board.dir, paths);
  if (options.url !== undefined && (files.length > 1 || !isWebUrl(options.url))) {
    throw notOnePage();
  }
  return new FileStore(board, "ingest", { ...options, targetNodeIds }).storeAll(documentsOf(files, options));
}
