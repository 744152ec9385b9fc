import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { onTestFinished, vi } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { startCli } from "../support/cli.ts";

/** `corkboard serve`, or `corkboard mcp --http`, in a process of its own. */
export async function startServing(cwd: string, command = ["serve"]) {
  const running = startCli([...command, "--port", "0", "--json"], { cwd });
  onTestFinished(() => void running.child.kill("SIGKILL"));
  await vi.waitUntil(() => running.output.stdout.endsWith("\n") || running.child.exitCode !== null, {
    timeout: 50_000,
  });
  const { url, token } = JSON.parse(running.output.stdout);
  const authorization = `Bearer ${token}`;
  const post = (action: string, input: object = {}, headers = {}) =>
    fetch(`${url}/api/${action}`, {
      method: "POST",
      headers: { authorization, ...headers },
      body: JSON.stringify(input),
    });
  return { ...running, url, token, authorization, post };
}

/** The official client, connected. Having listed the tools, it checks every result against their output schemas. */
export async function connectMcp(cwd: string, over: "stdio" | "http"): Promise<Client> {
  const client = new Client({ name: "test", version: "1" });
  if (over === "stdio") {
    const args = [packagePath("dist/cli.js"), "mcp"];
    await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd, env: process.env }));
  } else {
    const { url, authorization } = await startServing(cwd, ["mcp", "--http"]);
    await client.connect(
      new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit: { headers: { authorization } } }),
    );
  }
  onTestFinished(() => client.close());
  await client.listTools();
  return client;
}
