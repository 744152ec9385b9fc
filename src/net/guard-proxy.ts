import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { CorkboardError } from "../errors.ts";
import { collect, tooLarge } from "./body.ts";
import { networkError } from "./client.ts";
import { openSocket } from "./connect.ts";
import type { AllowedHosts } from "./guard.ts";
import { asHeaderBytes, exchange } from "./transport.ts";

const HOP_HEADERS = /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect)$/;
const LARGEST_UPLOAD = 2 ** 20;

/** A local proxy for clients that do their own DNS lookups. Every connection through it passes the address guard. */
export interface GuardProxy {
  url: string;
  /** Why the last connection to this address's host failed. The client sees only a closed connection. */
  failureFor(url: string): CorkboardError | undefined;
  /** Also ends every connection that goes through it. */
  close(): void;
}

function endToEnd<Value>(headers: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_HEADERS.test(name)));
}

/** Starts a proxy on loopback for one page, which may bring in `maxBytes` in all. */
export async function startGuardProxy(allowedHosts: AllowedHosts, maxBytes: number): Promise<GuardProxy> {
  const closing = new AbortController();
  const failures = new Map<string, CorkboardError>();
  const sockets = new Set<Duplex>();
  let received = 0;

  const track = (socket: Duplex): void => {
    sockets.add(socket);
    socket.on("error", () => socket.destroy()).once("close", () => sockets.delete(socket));
    if (closing.signal.aborted) socket.destroy();
  };
  async function* metered(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of source) {
      received += chunk.length;
      if (received > maxBytes) throw tooLarge(maxBytes);
      yield chunk;
    }
  }
  const forward = async (url: URL, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> => {
    const body = await collect(incoming, LARGEST_UPLOAD);
    const reply = await exchange({
      url,
      method: incoming.method ?? "GET",
      headers: { ...endToEnd(incoming.headers), host: url.host },
      body: body.length > 0 ? body : undefined,
      allowedHosts,
      signal: AbortSignal.any([closing.signal]),
    });
    const headers = Object.entries(endToEnd(reply.headers)).flatMap(([name, values = []]) => {
      return [values].flat().flatMap((value) => [name, asHeaderBytes(value)]);
    });
    await pipeline(reply.body, metered, outgoing.writeHead(reply.statusCode, headers));
  };
  const tunnel = async (url: URL, client: Duplex, head: Buffer): Promise<void> => {
    const upstream = await openSocket(url, allowedHosts);
    track(upstream);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    upstream.write(head);
    client.once("close", () => upstream.destroy()).pipe(upstream);
    await pipeline(upstream, metered, client);
  };
  const serve = (address: string, client: { destroy(): unknown }, work: (url: URL) => Promise<void>): void => {
    if (!/^https?:/.test(address) || !URL.canParse(address)) return void client.destroy();
    const url = new URL(address);
    work(url).catch((error: unknown) => {
      failures.set(url.host, networkError(error, url.host));
      client.destroy();
    });
  };

  // Importing it loads Node's own copy of undici, which would slow every command's start.
  const { createServer } = await import("node:http");
  const server = createServer({ maxHeaderSize: 128 * 1024 }, (incoming, outgoing) => {
    serve(incoming.url ?? "", outgoing, (url) => forward(url, incoming, outgoing));
  });
  server.on("connection", track).on("connect", (incoming, client, head) => {
    track(client);
    serve(`https://${incoming.url}`, client, (url) => tunnel(url, client, head));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  server.on("error", () => {});
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    failureFor: (url) => (URL.canParse(url) ? failures.get(new URL(url).host) : undefined),
    close(): void {
      closing.abort();
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
