import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "../config/package.ts";

/** The start of every viewer file, which distinguishes an earlier viewer from the user's own page. */
export const VIEWER_START = '<!doctype html>\n<html lang="en" data-corkboard>';

function asset(name: string): string {
  return readFileSync(packagePath("dist/browser", name), "utf8").trim();
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** A viewer file that stands alone, in pieces. `data` is the markup that holds the board. */
export function viewerFile(title: string, data: (string | Uint8Array)[]): (string | Uint8Array)[] {
  const [before, after] = frameOf(title, []);
  return [before, ...data, after];
}

/**
 * The page for a server.
 *
 * It holds nothing of the board, so it is served without a token, at `/`. It takes the token from
 * `#token=…` once, keeps it in sessionStorage and sends it as `Authorization: Bearer …` with each of these:
 * - `GET /api/viewer_data`, which answers with `await viewerData(board, { includeRejected: true, … })` as JSON;
 * - `GET /api/viewer_strip`, which answers with `await viewerStrip(board, query, …)`;
 * - `POST /api/ACTION`, whose JSON body is the operation's input and whose answer is its output.
 * A failure has a status other than 2xx (401 for a bad token) and the body `{ error: { code, message } }`.
 * The page carries its own content security policy, but only a header can add `frame-ancestors 'none'`.
 */
export function liveViewerPage(): string {
  return frameOf("corkboard", ["connect-src 'self'"]).join("");
}

/** The page before and after its data. `allowed` adds to its content security policy. */
function frameOf(title: string, allowed: string[]): [before: string, after: string] {
  const [script, style] = [asset("viewer.js"), asset("viewer.css")];
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    "img-src data:",
    ...allowed,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const before = `${VIEWER_START}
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
`;
  return [before, `\n<script>${script}</script>\n</body>\n</html>\n`];
}
