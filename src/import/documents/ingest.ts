import { readdirSync, realpathSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { isPrivateContent, storeSource } from "../../board/fodder.ts";
import { findBoardDir } from "../../board/locate.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { getNode } from "../../board/node-list.ts";
import { logRun } from "../../board/runs.ts";
import { isInside } from "../../config/files.ts";
import { CorkboardError, codeOf, messageOf } from "../../errors.ts";
import { LongCallArguments, type LongCallOptions } from "../../progress.ts";
import { REPORT_MARK } from "../../text/report-mark.ts";
import { isWebUrl, sourceUrl } from "../../text/url.ts";
import { validate } from "../../text/validate.ts";
import { textOfPage } from "./add-fodder.ts";
import { readPageOffThread } from "./read-off-thread.ts";

const MAX_FILE_BYTES = 100 * 2 ** 20;
const DOCUMENT = /\.(txt|text|md|markdown|html?|xhtml|pdf|docx|epub)$/i;
const HIDDEN = /^(\.|~\$|node_modules$)/;
const BOARD_OWN = /^(AGENTS\.md|blobs|caches|backups|config\.toml|schemas\.ts|corkboard\.(db.*|html))$/;

export const IngestResult = z.object({
  sources: z.array(
    z.object({
      fodderId: z.string(),
      url: z.string(),
      title: z.string(),
      isNew: z.boolean().describe("False when the board already had this text."),
      warnings: z.array(z.string()),
    }),
  ),
  failed: z.array(z.object({ path: z.string(), reason: z.string() })),
  skipped: z.array(z.object({ path: z.string(), reason: z.string() })),
  cancelled: z.boolean(),
});
export type IngestResult = z.infer<typeof IngestResult>;

interface IngestOptions extends LongCallOptions {
  /** The web address of which the one file given is a saved copy. */
  url?: string;
  /** The nodes that the documents are about, by id or name. Default: none. */
  targetNodeIds?: string[];
  /** Mark the documents private. Default: false, unless the board already holds the same file privately. */
  private?: boolean;
}

// Strict, because a misspelt `private` would leave a document open to models and exports.
const IngestArguments = z.strictObject({
  url: z.string().optional(),
  targetNodeIds: z.array(z.string()).optional(),
  private: z.boolean().optional(),
  ...LongCallArguments.shape,
});

/** `name` is what the board stores: the path starting at the folder that was given, never an absolute one. */
interface File {
  path: string;
  name: string;
}

function isIgnored(path: string): boolean {
  const [folder, name] = [dirname(path), basename(path)];
  return HIDDEN.test(name) || (BOARD_OWN.test(name) && findBoardDir(folder) === folder);
}

/** Whether a symlink points to something inside `root` that would itself be ignored. */
function leadsToHidden(root: string, link: string): boolean {
  for (let path = realpathSync(link); path.length > root.length; path = dirname(path)) {
    if (isIgnored(path)) return true;
  }
  return false;
}

function* filesBelow(folder: File, root: string, result: IngestResult): Generator<File> {
  for (const entry of readdirSync(folder.path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const file = { path: join(folder.path, entry.name), name: `${folder.name}/${entry.name}` };
    if (isIgnored(file.path)) continue;
    try {
      if (entry.isDirectory()) yield* filesBelow(file, root, result);
      else if (!isInside(root, file.path)) result.skipped.push({ path: file.name, reason: "a link out of the folder" });
      else if (entry.isSymbolicLink() && leadsToHidden(root, file.path)) {
        result.skipped.push({ path: file.name, reason: "a link to a hidden file, or to the board's own" });
      } else if (DOCUMENT.test(entry.name)) yield file;
      else result.skipped.push({ path: file.name, reason: "not a text, Markdown, HTML, PDF, DOCX or EPUB file" });
    } catch (error) {
      result.failed.push({ path: file.name, reason: reasonFor(error) });
    }
  }
}

function reasonFor(error: unknown): string {
  if (codeOf(error) === "ENOENT") return "there is no such file or folder";
  return codeOf(error) === "EACCES" ? "you are not allowed to read it" : messageOf(error);
}

function listFiles(paths: string[], result: IngestResult): File[] {
  return paths.flatMap((given) => {
    const name = basename(resolve(given));
    try {
      const path = realpathSync(given);
      return statSync(path).isDirectory() ? [...filesBelow({ path, name }, path, result)] : [{ path, name }];
    } catch (error) {
      result.failed.push({ path: name, reason: isWebUrl(given) ? "this is a URL: scrape it" : reasonFor(error) });
      return [];
    }
  });
}

async function ingestFile(
  board: Corkboard,
  file: File,
  options: IngestOptions,
): Promise<IngestResult["sources"][number]> {
  const stats = statSync(file.path);
  if (!stats.isFile()) throw new CorkboardError("unreadable", "it is not an ordinary file");
  if (stats.size > MAX_FILE_BYTES) throw new CorkboardError("too_large", "it is over the limit of 100 MiB. Split it");
  const bytes = await readFile(file.path);
  if (bytes.subarray(0, 2 * REPORT_MARK.length).includes(REPORT_MARK)) {
    throw new CorkboardError(
      "unreadable",
      "it is a research report, which is never evidence. Scrape the pages it cites",
    );
  }
  const fileUrl = `file:${file.name.normalize("NFC")}`;
  const page = await readPageOffThread(bytes, { url: fileUrl, signal: options.signal });
  if (!page.text.trim()) throw new CorkboardError("unreadable", "it holds no text");
  const url = options.url === undefined ? fileUrl : sourceUrl(options.url);
  const title = page.title || basename(file.name).replace(DOCUMENT, "");
  const { targetNodeIds } = options;
  const isPrivate = options.private || isPrivateContent(board, bytes);
  const source = { ...textOfPage(page), url, title, bytes, via: "ingest", targetNodeIds, private: isPrivate };
  return { ...storeSource(board, source), url, title, warnings: page.warnings };
}

/**
 * Adds the user's own documents: files, and folders of them. A bad file is listed in `failed` and does not stop the
 * rest. Throws for invalid arguments, an unknown target node, or a failure to write to the board.
 */
export async function ingest(board: Corkboard, paths: string[], options: IngestOptions = {}): Promise<IngestResult> {
  validate(z.array(z.string().min(1)), paths, "The list of paths");
  validate(IngestArguments, options, "An option of ingest");
  const result: IngestResult = { sources: [], failed: [], skipped: [], cancelled: false };
  const targetNodeIds = options.targetNodeIds?.map((reference) => getNode(board, reference).nodeId);
  const files = listFiles(paths, result);
  if (options.url !== undefined && (files.length > 1 || !isWebUrl(options.url))) {
    throw new CorkboardError("invalid_input", "`url` is the http(s) address of one saved page. Give one file with it.");
  }
  for (const [done, file] of files.entries()) {
    if (options.signal?.aborted) break;
    options.onProgress?.({ step: "ingest", done, total: files.length, message: options.private ? "" : file.name });
    try {
      result.sources.push(await ingestFile(board, file, { ...options, targetNodeIds }));
    } catch (error) {
      if (codeOf(error) === "storage_failed") throw error;
      if (!options.signal?.aborted) result.failed.push({ path: file.name, reason: reasonFor(error) });
    }
  }
  board.db.write(() => {
    for (const { path, reason } of [...result.failed, ...result.skipped]) {
      const detail = options.private ? undefined : { path };
      logRun(board, { step: "scrape", action: "ingest", status: "refused", error: reason, detail });
    }
  });
  await refreshIndex(board, options);
  return { ...result, cancelled: options.signal?.aborted ?? false };
}
