import { spawn } from "node:child_process";
import type { Corkboard } from "../board/corkboard.ts";
import type { SqlRequest, SqlResult } from "../board/query/select.ts";
import { packagePath } from "../config/package.ts";
import { CorkboardError, type ErrorCode } from "../errors.ts";
import { oneLine, plural } from "../text/printable.ts";

const MAX_MEMORY_MB = 1024;
// The child kills itself this long after the timeout, in case its parent has died.
const GRACE_MS = 5000;

export interface SqlJob {
  path: string;
  request: SqlRequest;
  limits: { maxBytes: number; deadline: number };
}

export type SqlReply = { result: SqlResult } | { error: { code: ErrorCode; message: string } };

function spawnRunner(): ReturnType<typeof spawn> {
  // pi may be a binary compiled with Bun. BUN_BE_BUN makes it act as the plain Bun runtime.
  const env = { ...process.env, NODE_OPTIONS: "", BUN_BE_BUN: "1", ELECTRON_RUN_AS_NODE: "1" };
  // Bun would load the bunfig.toml of its working folder, which may be a stranger's board.
  return spawn(process.execPath, [packagePath("dist/sql.js")], { env, cwd: packagePath(), windowsHide: true });
}

/** Runs one SELECT in a child process, because the driver cannot interrupt a query. */
export async function runSql(
  board: Corkboard,
  request: SqlRequest,
  options: { timeoutSeconds: number; signal?: AbortSignal },
): Promise<SqlResult> {
  const { timeoutSeconds, signal } = options;
  signal?.throwIfAborted();
  const timeoutMs = Math.ceil(timeoutSeconds * 1000);
  const limits = { maxBytes: MAX_MEMORY_MB * 2 ** 20, deadline: Date.now() + timeoutMs + GRACE_MS };
  const child = spawnRunner();
  const stop = (): boolean => child.kill("SIGKILL");
  const timer = setTimeout(stop, timeoutMs);
  signal?.addEventListener("abort", stop);
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.setEncoding("utf8").on("data", (text: string) => {
      printed[stream] += text;
    });
  }
  // A child that dies before reading its job is reported below, by how it ended.
  child.stdin?.on("error", () => {}).end(JSON.stringify({ path: board.db.path, request, limits } satisfies SqlJob));
  const exitCode = await new Promise<number | null>((resolve, reject) => {
    child.on("error", reject).on("close", resolve);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  });
  signal?.throwIfAborted();
  if (exitCode === 0) {
    const reply = JSON.parse(printed.stdout) as SqlReply;
    if ("result" in reply) return reply.result;
    throw new CorkboardError(reply.error.code, reply.error.message);
  }
  if (child.killed || Date.now() > limits.deadline) {
    const advice = "Narrow it, or raise timeoutSeconds";
    throw new CorkboardError("timed_out", `The SQL was stopped after ${plural(timeoutSeconds, "second")}. ${advice}.`);
  }
  if (exitCode !== null && printed.stderr) throw new Error(`The SQL process failed: ${oneLine(printed.stderr, 500)}`);
  throw new CorkboardError("too_large", `The SQL needed over ${MAX_MEMORY_MB} MB of memory. Narrow it.`);
}
