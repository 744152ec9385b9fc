// The process in which someone's SQL runs. It takes one job as JSON on stdin, and answers with JSON on stdout.
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { select } from "../board/query/select.ts";
import { CorkboardError, messageOf } from "../errors.ts";
import type { SqlJob, SqlReply } from "./sql.ts";

// SQLite holds the main thread, so another one ends the process if it grows too large or outlives its parent's timer.
const WATCHDOG = `
  const { maxBytes, deadline } = require("node:worker_threads").workerData;
  setInterval(() => {
    if (process.memoryUsage.rss() > maxBytes || Date.now() > deadline) process.kill(process.pid, "SIGKILL");
  }, 25);`;

function answer({ path, request }: SqlJob): SqlReply {
  try {
    return { result: select(path, request) };
  } catch (error) {
    if (error instanceof CorkboardError) return { error: { code: error.code, message: error.message } };
    const advice = "`SELECT sql FROM sqlite_schema WHERE type = 'table'` shows the tables";
    return {
      error: { code: "invalid_input", message: `The SQL failed: ${messageOf(error).slice(0, 500)}. ${advice}.` },
    };
  }
}

const job = JSON.parse(readFileSync(0, "utf8")) as SqlJob;
const watchdog = new Worker(WATCHDOG, { eval: true, workerData: job.limits });
watchdog.once("online", () => {
  process.stdout.write(JSON.stringify(answer(job)));
  void watchdog.terminate();
});
