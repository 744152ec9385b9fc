import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Corkboard } from "../board/corkboard.ts";
import { sourcesWithPages } from "../board/view/rows.ts";
import { firstBytes, writeFileAtomically } from "../config/files.ts";
import { CorkboardError } from "../errors.ts";
import { plural } from "../text/printable.ts";
import { DataElement } from "./data-element.ts";
import { VIEWER_START, viewerFile } from "./html.ts";
import { addWantedStrips, drawStrips, mayShowPages, type PageStrips, type WantedStrips } from "./strips.ts";
import { readForViewer, type ViewerOptions } from "./viewer-data.ts";

interface WriteViewerOptions extends ViewerOptions {
  /** The file to write, or an existing folder for it. Default: corkboard.html in the board's folder. */
  out?: string;
  /** Pictures of the quotes on their PDF pages and scans. Default "some": up to 50, within 2 MB. */
  pageStrips?: PageStrips;
}

interface WrittenViewer {
  path: string;
  bytes: number;
  nodes: number;
  memos: number;
  sources: number;
  notes: string[];
}

/** Refuses to replace a file that is not HTML, so that a mistyped path cannot destroy a database or a document. */
function fileFor(out: string): string {
  const found = statSync(out, { throwIfNoEntry: false });
  if (found?.isDirectory()) return join(out, "corkboard.html");
  if (!found || (found.isFile() && (found.size === 0 || /\.html?$/i.test(out)))) return out;
  throw new CorkboardError("conflict", `${out} exists and is not an .html file. Choose a name that ends in .html.`);
}

/** Whether writing to `out` would replace a page that is not an earlier viewer. */
export function wouldReplaceAnotherPage(out: string): boolean {
  const path = fileFor(out);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  return !VIEWER_START.startsWith(firstBytes(path, VIEWER_START.length).toString());
}

/**
 * Writes the board as one self-contained HTML file that works offline. By default it is corkboard.html in the board's
 * folder, and leaves out private records, rejected memos and whole source texts. An existing HTML file is replaced.
 * Throws `conflict` if `out` is another kind of file, and `too_large` if the data is over 400 million characters.
 */
export async function writeViewer(board: Corkboard, options: WriteViewerOptions = {}): Promise<WrittenViewer> {
  const path = fileFor(resolve(options.out ?? board.dir));
  const element = new DataElement();
  const wanted: WantedStrips = new Map();
  let memos = 0;
  const data = await readForViewer(board, options, (batch, cited) => {
    memos += batch.length;
    addWantedStrips(wanted, batch, cited);
    return element.addMemos(batch);
  });
  const { strips, leftOut } = await drawStrips(board, wanted, options);
  const html = viewerFile(data.title, await element.finish({ ...data, strips }));
  writeFileAtomically(path, html);
  const { nodes, sources } = data;
  const notes: string[] = [];
  const count = Object.keys(strips).length;
  if (count > 0) notes.push(`It has pictures of ${plural(count, "quote")} on the original pages.`);
  if (leftOut > 0 && options.pageStrips !== "none") notes.push(`\`pageStrips: all\` adds ${leftOut} more.`);
  if (options.pageStrips !== "none" && !mayShowPages(board, options.includePrivate ?? false)) {
    const withPages = sourcesWithPages(board);
    if (sources.some(({ id }) => withPages.has(id)))
      notes.push("It has no pictures of the original pages, because one could show a private name.");
  }
  const bytes = html.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0);
  return { path, bytes, nodes: nodes.length, memos, sources: sources.length, notes };
}
