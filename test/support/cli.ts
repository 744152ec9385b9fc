import { type ChildProcess, spawn } from "node:child_process";
import { packagePath } from "../../src/config/package.ts";
import { scratchFolder } from "./scratch.ts";

interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface ProcessOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  stdin?: string;
  keepStdinOpen?: boolean;
}

/** Starts a program without blocking, so that this process's own loopback servers can answer it. */
export function start(command: string, args: string[], options: ProcessOptions = {}) {
  const child: ChildProcess = spawn(command, args, {
    cwd: options.cwd ?? scratchFolder(),
    env: { ...process.env, ...options.env },
  });
  child.stdin?.on("error", () => {});
  if (!options.keepStdinOpen) child.stdin?.end(options.stdin);
  const output = { stdout: "", stderr: "" };
  child.stdout?.setEncoding("utf8").on("data", (chunk) => {
    output.stdout += chunk;
  });
  child.stderr?.setEncoding("utf8").on("data", (chunk) => {
    output.stderr += chunk;
  });
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, ...output }));
  });
  return { child, output, finished };
}

export function startCli(args: string[], options: ProcessOptions = {}) {
  return start(process.execPath, [packagePath("dist/cli.js"), ...args], options);
}

/** Runs the built CLI to its end. */
export function cli(args: string[], options: ProcessOptions = {}): Promise<Finished> {
  return startCli(args, options).finished;
}

/** What a command that must succeed prints with --json. */
export async function cliJson(args: string[], options: ProcessOptions = {}) {
  const { code, stdout, stderr } = await cli([...args, "--json"], options);
  if (code !== 0) throw new Error(`corkboard ${args.join(" ")} exited ${code}:\n${stderr}${stdout}`);
  return JSON.parse(stdout);
}
