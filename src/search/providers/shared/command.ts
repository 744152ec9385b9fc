import type { ChildProcessWithoutNullStreams, spawn as Spawn, SpawnOptionsWithoutStdio } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { codeOf } from "../../../errors.ts";
import { printable } from "../../../text/printable.ts";
import { Failure, type FailureKind } from "../../failure.ts";
import type { Call } from "../../provider.ts";

const MAX_OUTPUT_MIB = 16;
const MAX_LINE_CHARS = 65_536;
const PIPE_GRACE_MS = 500;
const IS_WINDOWS = process.platform === "win32";

export interface CommandRun {
  /** A shell line, or a program and its arguments. Only ever from trusted settings. */
  command: string | string[];
  args?: string[];
  /** A caller's text reaches the command only through stdin. */
  stdin: string;
  cwd: string;
  env: Record<string, string | undefined>;
}

interface Ended {
  stdout: string;
  /** The exit status and last line of stderr. Absent if it exited with 0. */
  exitError?: string;
}

function quoted(argument: string): string {
  return IS_WINDOWS ? `"${argument.replaceAll('"', '\\"')}"` : `'${argument.replaceAll("'", "'\\''")}'`;
}

/** Reports each line of stderr, and returns a reader of the last one. */
function followProgress({ stderr }: ChildProcessWithoutNullStreams, report: Call["report"]): () => string {
  let [last, unfinished] = ["", ""];
  stderr.setEncoding("utf8").on("data", (chunk: string) => {
    const lines = `${unfinished}${chunk}`.split(/[\r\n]/);
    unfinished = lines.pop()?.slice(0, MAX_LINE_CHARS) ?? "";
    for (const line of lines.filter((text) => text.trim())) {
      last = printable(line);
      report(last);
    }
  });
  return () => printable(unfinished).trim() || last;
}

/**
 * Kills a process group if this process dies, however it dies, before the function returned is called. The watcher
 * learns of it when its stdin closes with no line.
 */
function killIfOrphaned(spawn: typeof Spawn, leader: number | undefined): () => void {
  if (IS_WINDOWS || leader === undefined) return () => {};
  const script = `read -r _ || kill -s KILL -- -${leader}`;
  const watcher = spawn("/bin/sh", ["-c", script], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
  watcher.on("error", () => {}).stdin?.on("error", () => {});
  return () => watcher.stdin?.end("\n");
}

/** Runs an agent in an empty folder, so that it is shown none of the user's files. */
export async function inEmptyFolder<Result>(work: (cwd: string) => Promise<Result>): Promise<Result> {
  const cwd = await mkdtemp(join(tmpdir(), "corkboard-agent-"));
  return work(cwd).finally(() => rm(cwd, { recursive: true, force: true }));
}

const AGENT_SIGNALS: [RegExp, FailureKind][] = [
  [/(usage|your|weekly|session) limit|quota|credit/i, "no_credit"],
  [/\b401\b|unauthorized|log ?in|logged in/i, "bad_key"],
  [/\b429\b|rate limit/i, "rate_limited"],
];

/** An agent's command says why it failed only in words. */
export function agentFailure(problem: string): Failure {
  const kind = AGENT_SIGNALS.find(([signal]) => signal.test(problem))?.[1];
  return new Failure(kind ?? "unavailable", problem, { mayBeCharged: kind === undefined });
}

/** Runs a command to its end. When the call is cancelled or times out, it is killed with all that it started. */
export async function runCommand({ command, args = [], stdin, cwd, env }: CommandRun, call: Call): Promise<Ended> {
  const { spawn } = await import("node:child_process");
  const { signal } = call;
  signal.throwIfAborted();
  // Detached, it leads a process group of its own, which can be killed as one.
  const options: SpawnOptionsWithoutStdio = {
    cwd,
    env: { ...process.env, ...env, ...call.config.env },
    detached: !IS_WINDOWS,
    windowsHide: true,
  };
  const child =
    typeof command === "string"
      ? spawn([command.trim(), ...args.map(quoted)].join(" "), { ...options, shell: true })
      : spawn(command[0] ?? "", [...command.slice(1), ...args], options);
  const stopWatcher = killIfOrphaned(spawn, child.pid);
  const closePipes = (): void => {
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const kill = (): void => {
    closePipes();
    if (child.pid === undefined) return;
    try {
      if (IS_WINDOWS) spawn("taskkill", ["/pid", String(child.pid), "/t", "/f"]).on("error", () => child.kill());
      else process.kill(-child.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  signal.addEventListener("abort", kill, { once: true });
  const lastStderrLine = followProgress(child, call.report);
  return new Promise<Ended>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    child.stdout.on("data", (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= MAX_OUTPUT_MIB * 2 ** 20) return void chunks.push(chunk);
      reject(new Failure("malformed", `The command printed more than ${MAX_OUTPUT_MIB} MiB.`));
      kill();
    });
    child.on("error", (error) => reject(new Failure("bad_request", `The command could not start (${codeOf(error)}).`)));
    // A job that it left running may hold the pipes open for hours.
    child.on("exit", () => setTimeout(() => setImmediate(closePipes), PIPE_GRACE_MS).unref());
    child.on("close", (code, killedBy) => {
      const exitError = code === 0 ? undefined : `The command exited with ${code ?? killedBy}. ${lastStderrLine()}`;
      resolve({ stdout: new TextDecoder().decode(Buffer.concat(chunks)), exitError });
    });
    // The command may exit without reading stdin.
    child.stdin.on("error", () => {}).end(stdin);
  }).finally(() => {
    signal.removeEventListener("abort", kill);
    stopWatcher();
  });
}
