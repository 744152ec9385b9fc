import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { packagePath } from "../config/package.ts";
import { CorkboardError } from "../errors.ts";
import type { ViewerData } from "./data.ts";

// Smaller data stays plain, so that anyone can check with a text editor what they are about to send.
const COMPRESS_ABOVE_CHARS = 4_000_000;
// Browsers cannot hold a string of much over 500 million characters.
const MAX_DATA_CHARS = 400_000_000;

/** The start of every viewer file, which distinguishes an earlier viewer from the user's own page. */
export const VIEWER_START = '<!doctype html>\n<html lang="en" data-corkboard>';

function asset(name: string): string {
  return readFileSync(packagePath("dist/browser", name), "utf8").trim();
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

function toJson(data: ViewerData): string {
  try {
    const json = JSON.stringify(data);
    if (json.length <= MAX_DATA_CHARS) return json;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const advice = "Leave out whole sources, or use `export`";
  throw new CorkboardError("too_large", `This viewer would hold over 400 million characters. ${advice}.`);
}

function dataElement(data: ViewerData): string {
  const json = toJson(data);
  return json.length > COMPRESS_ABOVE_CHARS
    ? `<script id="data" type="application/gzip">${gzipSync(json).toString("base64")}</script>`
    : `<script id="data" type="application/json">${json.replaceAll("<", "\\u003c")}</script>`;
}

/**
 * The viewer's page: with `data`, a file that stands alone; with `live`, the page for a server.
 *
 * The live page holds nothing of the board, so it is served without a token, at `/`. It takes the token from
 * `#token=…` once, keeps it in sessionStorage and sends it as `Authorization: Bearer …` with each of these:
 * - `GET /api/viewer_data`, which answers with `await viewerData(board, { includeRejected: true, … })` as JSON;
 * - `GET /api/viewer_strip`, which answers with `await viewerStrip(board, query, …)`;
 * - `POST /api/ACTION`, whose JSON body is the operation's input and whose answer is its output.
 * A failure has a status other than 2xx (401 for a bad token) and the body `{ error: { code, message } }`.
 * The page carries its own content security policy, but only a header can add `frame-ancestors 'none'`.
 */
export function viewerHtml(content: { data: ViewerData } | { live: true }): string {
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
  const title = "data" in content ? content.data.title : "corkboard";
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
${"data" in content ? dataElement(content.data) : ""}
<script>${script}</script>
</body>
</html>
`;
}
