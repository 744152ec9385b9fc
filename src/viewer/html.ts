import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { packagePath } from "../config/package.ts";
import { CorkboardError } from "../errors.ts";
import type { ViewerData } from "./data.ts";

// Smaller data stays plain, so that anyone can check with a text editor what they are about to send.
const COMPRESS_ABOVE_CHARS = 4_000_000;
// Browsers cannot hold a string of much over 500 million characters.
const MAX_DATA_CHARS = 400_000_000;
const ITEMS_A_PIECE = 200;

/** The start of every viewer file, which distinguishes an earlier viewer from the user's own page. */
export const VIEWER_START = '<!doctype html>\n<html lang="en" data-corkboard>';

function asset(name: string): string {
  return readFileSync(packagePath("dist/browser", name), "utf8").trim();
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** The data's JSON in pieces, since one string of a very large board's would double the memory that it takes. */
function* jsonPieces({ memos, sources, ...rest }: ViewerData): Generator<string> {
  yield JSON.stringify(rest).slice(0, -1);
  for (const [name, items] of Object.entries({ memos, sources })) {
    yield `,"${name}":[`;
    for (let at = 0; at < items.length; at += ITEMS_A_PIECE)
      yield (at > 0 ? "," : "") + JSON.stringify(items.slice(at, at + ITEMS_A_PIECE)).slice(1, -1);
    yield "]";
  }
  yield "}";
}

function* limited(pieces: Iterable<string>): Generator<string> {
  let chars = 0;
  try {
    for (const piece of pieces) {
      chars += piece.length;
      if (chars > MAX_DATA_CHARS) throw new RangeError();
      yield piece;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const advice = "Leave out whole sources and page strips, or use `export`";
    throw new CorkboardError("too_large", `This viewer would hold over 400 million characters. ${advice}.`);
  }
}

async function dataElement(data: ViewerData): Promise<string> {
  let json = "";
  for (const piece of limited(jsonPieces(data))) {
    json += piece;
    if (json.length <= COMPRESS_ABOVE_CHARS) continue;
    const zipped = await pipeline(limited(jsonPieces(data)), createGzip(), buffer);
    return `<script id="data" type="application/gzip">${zipped.toString("base64")}</script>`;
  }
  return `<script id="data" type="application/json">${json.replaceAll("<", "\\u003c")}</script>`;
}

/** A viewer file that stands alone. */
export async function viewerFile(data: ViewerData): Promise<string> {
  return viewerHtml({ title: data.title, data: await dataElement(data) });
}

/**
 * The viewer's page: with `data`, the markup that holds a board, a file; with `live`, the page for a server.
 *
 * The live page holds nothing of the board, so it is served without a token, at `/`. It takes the token from
 * `#token=…` once, keeps it in sessionStorage and sends it as `Authorization: Bearer …` with each of these:
 * - `GET /api/viewer_data`, which answers with `await viewerData(board, { includeRejected: true, … })` as JSON;
 * - `GET /api/viewer_strip`, which answers with `await viewerStrip(board, query, …)`;
 * - `POST /api/ACTION`, whose JSON body is the operation's input and whose answer is its output.
 * A failure has a status other than 2xx (401 for a bad token) and the body `{ error: { code, message } }`.
 * The page carries its own content security policy, but only a header can add `frame-ancestors 'none'`.
 */
export function viewerHtml(content: { title: string; data: string } | { live: true }): string {
  const [script, style] = [asset("viewer.js"), asset("viewer.css")];
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    "img-src data:",
    ...("live" in content ? ["connect-src 'self'"] : []),
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const title = "data" in content ? content.title : "corkboard";
  return `${VIEWER_START}
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta http-equiv="x-dns-prefetch-control" content="off">
<meta name="referrer" content="no-referrer">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript><p class="notice">This page needs JavaScript. If you see it in a mail program's preview, save the file and open it in a browser.</p></noscript>
${"data" in content ? content.data : ""}
<script>${script}</script>
</body>
</html>
`;
}
