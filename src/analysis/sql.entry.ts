// The child process that runs a user's SQL. It reads one job as JSON from stdin and writes JSON to stdout.
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { select } from "../board/query/select.ts";
import { CorkboardError, messageOf } from "../errors.ts";
import type { SqlJob, SqlReply } from "./sql.ts";

// SQLite blocks the main thread, so a worker kills the process if it uses too much memory or passes its deadline.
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
