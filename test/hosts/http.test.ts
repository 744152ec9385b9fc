import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { startServer } from "../../src/hosts/http/server.ts";
import { addNode } from "../../src/index.ts";
import { circleBoard, longTexts } from "../extract/circle.ts";
import { newBoard } from "../support/board.ts";
import { serveModel } from "../support/model-server.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startServing } from "./serving.ts";

async function served(board?) {
  const { dir } = board ?? (await newBoard());
  const { url, drain } = await startServer({ root: dir, port: 0, token: "right-token" });
  onTestFinished(drain);
  /** Unlike fetch, this can send any Host, and a body of unknown length. */
  const send = (path: string, { method = "POST", headers = {}, body = "" } = {}) =>
    new Promise<{ status: number; text: string }>((resolve, reject) => {
      const outgoing = request(
        `${url}${path}`,
        { method, headers: { authorization: "Bearer right-token", ...headers } },
        async (reply) => {
          resolve({ status: reply.statusCode, text: Buffer.concat(await reply.toArray()).toString() });
        },
      );
      outgoing.on("error", reject).write(body);
      outgoing.end();
    });
  const status = async (action: string, input: object) =>
    (await send(`/api/${action}`, { body: JSON.stringify(input) })).status;
  return { dir, url, send, status };
}

it("refuses a missing or wrong token, a foreign Host or Origin, and an oversized body", async () => {
  const { url, send } = await served();
  const statusWith = async (options, path = "/api/coverage") => (await send(path, options)).status;
  const big = JSON.stringify({ names: ["x".repeat(2 ** 20)] });

  expect(await statusWith({})).toBe(200);
  expect(await statusWith({ method: "GET" }, "/api/health")).toBe(200);
  expect(await statusWith({ headers: { origin: url } })).toBe(200);
  for (const path of ["/api/coverage", "/api/health", "/api/viewer_data", "/mcp"]) {
    for (const authorization of ["", "Bearer wrong-token", "right-token"])
      expect(await statusWith({ headers: { authorization } }, path)).toBe(401);
    for (const origin of ["https://example.org", "null", "http://127.0.0.1:1"])
      expect(await statusWith({ headers: { origin } }, path)).toBe(403);
    expect(await statusWith({ headers: { host: "127.0.0.1.example.org" } }, path)).toBe(403);
  }
  expect(await statusWith({ body: big }, "/api/add")).toBe(413);
  expect(await statusWith({ body: big, headers: { "content-length": big.length } }, "/api/add")).toBe(413);
  expect(await send("/api/add", { body: "{oops" })).toEqual({
    status: 400,
    text: '{"error":{"code":"invalid_input","message":"The body is not valid JSON."}}',
  });
});

it("limits the rate, and strangers do not use up the owner's share", async () => {
  const { send } = await served();
  vi.spyOn(performance, "now").mockReturnValue(performance.now());
  onTestFinished(() => void vi.restoreAllMocks());
  const statuses = [];

  for (let count = 0; count < 205; count++)
    statuses.push((await send("/api/health", { method: "GET", headers: { authorization: "" } })).status);

  expect([statuses[0], statuses.at(-1)]).toEqual([401, 429]);
  expect((await send("/api/health", { method: "GET" })).status).toBe(200);
});

it("keeps a caller inside the board's folder, and away from its settings, trust and private things", async () => {
  const board = await newBoard();
  addNode(board, { name: "An Informant", private: true });
  const { dir, url, send, status } = await served(board);
  const outside = scratchFolder();
  writeFileSync(join(outside, "secret.txt"), "Not for the caller.");
  symlinkSync(outside, join(dir, "door"));
  const config = readFileSync(join(dir, "config.toml"), "utf8");

  for (const path of [
    join(outside, "secret.txt"),
    "../secret.txt",
    "door/secret.txt",
    "config.toml",
    "corkboard.db",
    ".env",
  ]) {
    expect([path, await status("ingest", { paths: [path] }), await status("import", { path })]).toEqual([
      path,
      403,
      403,
    ]);
  }
  for (const out of [
    join(outside, "out.html"),
    "door/out.html",
    "config.toml",
    "CONFIG.TOML",
    "schemas.ts",
    "hooks/x.html",
    "blobs/x",
    "AGENTS.md",
  ]) {
    expect([out, await status("view", { out }), await status("export", { format: "jsonl", out })]).toEqual([
      out,
      403,
      403,
    ]);
  }
  expect(await status("init", { dir: "inner" })).toBe(403);
  expect(await status("trust", {})).toBe(404);
  expect(await status("nodes", { board: outside })).toBe(400);
  expect((await send("/api/nodes", { headers: { origin: url } })).text).toBe('{"items":[]}');
  expect(readFileSync(join(dir, "config.toml"), "utf8")).toBe(config);
  expect(existsSync(join(outside, "out.html"))).toBe(false);
});

it("streams progress, and on SIGTERM finishes the request in hand before it exits", async () => {
  const release = Promise.withResolvers<void>();
  const model = await serveModel(async (prompt) => {
    await release.promise;
    return readPlainly(prompt);
  });
  const server = await startServing((await circleBoard(longTexts(2))).dir);

  const streamed = server.post("extract", {}, { accept: "text/event-stream" }).then((response) => response.text());
  await vi.waitUntil(() => model.prompts.length > 0, { timeout: 50_000 });
  server.child.kill("SIGTERM");
  await vi.waitUntil(() => server.output.stderr.includes("Finishing"), { timeout: 50_000 });
  await expect(server.post("coverage")).rejects.toThrow();
  release.resolve();

  expect(await streamed).toMatch(/^event: progress\n.*event: result\ndata: \{.*"memos":1/s);
  expect((await server.finished).code).toBe(0);
});
