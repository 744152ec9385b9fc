import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { Calls } from "../calls.ts";
import { mcpServer } from "./server.ts";

/** Serves one client on stdin and stdout, until it disconnects or `stopped` resolves. */
export async function serveStdio(root: string, stopped: Promise<unknown>): Promise<void> {
  const calls = new Calls();
  const server = mcpServer(root, calls);
  const disconnected = new Promise((resolve) => process.stdin.once("end", resolve).once("close", resolve));
  await server.connect(new StdioServerTransport());
  await Promise.race([disconnected, stopped]);
  // A client that closes stdin kills us soon after, so there is time only to stop cleanly.
  await calls.drain(1000);
  await new Promise(setImmediate);
  await server.close();
  process.stdin.destroy();
}
