import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Corkboard } from "../board/corkboard.ts";
import { writeFileAtomically } from "../config/files.ts";
import { viewerHtml } from "./html.ts";
import { type ViewerOptions, viewerData } from "./viewer-data.ts";

export interface WriteViewerOptions extends ViewerOptions {
  /** The file to write, or an existing folder for it. Default: corkboard.html in the board's folder. */
  out?: string;
}

export interface WrittenViewer {
  path: string;
  bytes: number;
  nodes: number;
  memos: number;
  sources: number;
}

function fileFor(out: string): string {
  const isFolder = statSync(out, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? join(out, "corkboard.html") : out;
}

/** Writes the board as one HTML file that works offline and loads nothing. */
export async function writeViewer(board: Corkboard, options: WriteViewerOptions = {}): Promise<WrittenViewer> {
  const path = fileFor(resolve(options.out ?? board.dir));
  const data = await viewerData(board, options);
  const html = viewerHtml({ data });
  writeFileAtomically(path, html);
  const { nodes, memos, sources } = data;
  return { path, bytes: Buffer.byteLength(html), nodes: nodes.length, memos: memos.length, sources: sources.length };
}
