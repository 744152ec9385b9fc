import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { findBoardDir } from "../../board/locate.ts";
import { runOperation } from "../../operations/run.ts";
import { operationCalled } from "../../operations/table.ts";
import { GROUP_HEADINGS } from "./operation-command.ts";
import { printJson } from "./output.ts";
import { untilStopped } from "./until-stopped.ts";
import { addWorkerCommand } from "./worker-command.ts";

const DEFAULT_PORT = 7465;

interface ListenFlags {
  port: number;
  token?: string;
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("It must be a port number, or 0 for any free one.");
}

function withListenFlags(command: Command): Command {
  return command
    .helpGroup(GROUP_HEADINGS.serve)
    .option("--port <n>", "The port on 127.0.0.1. 0 takes any free one.", parsePort, DEFAULT_PORT)
    .option("--token <value>", "The bearer token. Default: CORKBOARD_TOKEN, or a new one, which is printed.");
}

/** The board in use or, where there is none yet, the folder in which one may be started. */
function rootOf(program: Command): string {
  const start = resolve(program.opts<{ board?: string }>().board ?? ".");
  return (existsSync(start) && findBoardDir(start)) || start;
}

async function listen(program: Command, flags: ListenFlags, mcpOnly: boolean): Promise<void> {
  const { startServer } = await import("../http/server.ts");
  const chosen = flags.token || process.env.CORKBOARD_TOKEN;
  const token = chosen || randomBytes(24).toString("base64url");
  const stopped = untilStopped();
  const { url, drain } = await startServer({ root: rootOf(program), port: flags.port, token, mcpOnly });
  const shown = chosen ? "YOUR_TOKEN" : token;
  const lines = [
    ...(mcpOnly ? [] : [`Viewer: ${url}/#token=${shown}`, `API:    ${url}/api/openapi.json`]),
    `MCP:    ${url}/mcp`,
    `Token:  ${chosen ? "as you set it" : token}`,
  ];
  if (program.opts().json) printJson({ url, token: chosen ? undefined : token });
  else process.stdout.write(`${lines.join("\n")}\n`);
  await stopped;
  process.stderr.write("Finishing the requests in hand.\n");
  await drain();
}

export function addServeCommands(program: Command): void {
  withListenFlags(program.command("mcp"))
    .description("Serve the tools to an MCP client, on stdin and stdout.")
    .option("--http", "Use streamable HTTP instead.")
    .action(async (flags: ListenFlags & { http?: boolean }) => {
      if (flags.http) return listen(program, flags, true);
      const { serveStdio } = await import("../mcp/stdio.ts");
      return serveStdio(rootOf(program), untilStopped());
    });
  withListenFlags(program.command("serve"))
    .description("Serve a board over HTTP: the live viewer, the API and MCP.")
    .action(async (flags: ListenFlags) => {
      // Fails now, and not on the first request, if the board does not open.
      const { notices } = await runOperation(
        operationCalled("coverage"),
        {},
        { caller: "person", cwd: rootOf(program) },
      );
      for (const notice of notices) process.stderr.write(`${notice}\n`);
      await listen(program, flags, false);
    });
  addWorkerCommand(program);
}
