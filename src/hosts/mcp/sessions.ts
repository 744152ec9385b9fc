import { randomUUID } from "node:crypto";
import { WebStandardStreamableHTTPServerTransport as Transport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import type { Calls } from "../calls.ts";
import { mcpServer } from "./server.ts";

// Clients rarely close their sessions, so past this limit the least recently used one is closed.
const MAX_SESSIONS = 100;

/** MCP over streamable HTTP. Sessions are kept, because a cancellation arrives in a request of its own. */
export class McpSessions {
  readonly #transports = new Map<string, Transport>();
  readonly #root: string;
  readonly #calls: Calls;

  constructor(root: string, calls: Calls) {
    this.#root = root;
    this.#calls = calls;
  }

  async handle(request: Request): Promise<Response> {
    const id = request.headers.get("mcp-session-id");
    if (id === null) return (await this.#open()).handleRequest(request);
    const transport = this.#transports.get(id);
    if (!transport) {
      return Response.json(
        { jsonrpc: "2.0", id: null, error: { code: -32001, message: "Session not found" } },
        { status: 404 },
      );
    }
    this.#transports.delete(id);
    this.#transports.set(id, transport);
    return transport.handleRequest(request);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#transports.values()].map((transport) => transport.close()));
  }

  async #open(): Promise<Transport> {
    const transport: Transport = new Transport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: async (id) => {
        this.#transports.set(id, transport);
        if (this.#transports.size > MAX_SESSIONS) await this.#transports.values().next().value?.close();
      },
    });
    transport.onclose = () => void this.#transports.delete(transport.sessionId ?? "");
    await mcpServer(this.#root, this.#calls).connect(transport);
    return transport;
  }
}
