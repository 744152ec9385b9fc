import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { CorkboardError, codeOf, messageOf } from "../../errors.ts";
import { liveViewerPage } from "../../viewer/html.ts";
import { Calls } from "../calls.ts";
import { McpSessions } from "../mcp/sessions.ts";
import { apiRoutes, replyWithError } from "./api.ts";
import { checkBodySize, checkHostAndOrigin, checkTokenAndRate, refuse } from "./guard.ts";

const DRAIN_MS = 25_000;
const LAST_BYTES_MS = 2000;

interface ServerOptions {
  /** A board's folder. With `mcpOnly`, any folder at or below which boards may be. */
  root: string;
  port: number;
  token: string;
  mcpOnly?: boolean;
}

interface RunningServer {
  url: string;
  /** Refuses new requests, lets running ones finish, and closes. */
  drain(): Promise<void>;
}

export async function startServer({ root, port, token, mcpOnly }: ServerOptions): Promise<RunningServer> {
  const calls = new Calls();
  const sessions = new McpSessions(root, calls);
  let draining = false;
  const app = new Hono();
  app.use(async (c, next) => {
    if (draining) return refuse(c, 503, "cancelled", "The server is stopping.");
    await next();
    c.header("x-content-type-options", "nosniff");
    c.header("x-frame-options", "DENY");
    c.header("cache-control", "no-store");
    return undefined;
  }, checkHostAndOrigin);
  // The page needs no token because it holds no board data. It fetches the data with the token.
  if (!mcpOnly) app.get("/", (c) => c.html(liveViewerPage()));
  app.use(checkTokenAndRate(token), checkBodySize);
  app.all("/mcp", (c) => sessions.handle(c.req.raw));
  if (!mcpOnly) app.route("/api", apiRoutes(root, calls));
  app.notFound((c) =>
    refuse(c, 404, "not_found", "No such route. Operations take POST; /api/openapi.json lists them."),
  );
  app.onError(replyWithError);

  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await new Promise<void>((resolve, reject) => {
    server.once("error", (error) => {
      const cause = codeOf(error) === "EADDRINUSE" ? "it is in use" : messageOf(error);
      reject(new CorkboardError("conflict", `Could not listen on port ${port}: ${cause}. Choose another with --port.`));
    });
    server.listen(port, "127.0.0.1", resolve);
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async drain() {
      draining = true;
      const closed = new Promise((resolve) => server.close(resolve));
      await calls.drain(DRAIN_MS);
      await new Promise((resolve) => setTimeout(resolve, 100));
      await sessions.close();
      server.closeIdleConnections();
      setTimeout(() => server.closeAllConnections(), LAST_BYTES_MS).unref();
      await closed;
    },
  };
}
