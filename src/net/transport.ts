import type { Dispatcher } from "undici";
import { decoded } from "./body.ts";
import { openSocket, secured } from "./connect.ts";
import type { Allowance } from "./guard.ts";

export interface Hop {
  url: URL;
  method: string;
  headers: Headers;
  body?: string | Uint8Array;
  allowance: Allowance;
  signal: AbortSignal;
}

export interface OpenReply {
  status: number;
  headers: Headers;
  /** Already unpacked. */
  body: AsyncIterable<Uint8Array>;
  discard: () => void;
}

/** Makes one request and follows no redirect. */
export type Transport = (hop: Hop) => Promise<OpenReply>;

// A pool for each allowance, so that a connection opened under one is never reused under a stricter one.
const pools = new Map<string, Promise<Dispatcher>>();

async function newPool(allowance: Allowance): Promise<Dispatcher> {
  // Bun answers the bare name "undici" with a stand-in that ignores `connect`, and with it the guard.
  const { default: undici } = await import("undici/index.js");
  return new undici.Agent({
    headersTimeout: 0,
    bodyTimeout: 0,
    maxHeaderSize: 128 * 1024,
    connect: ({ protocol, host, hostname }, done) => {
      const url = new URL(`${protocol}//${host ?? hostname}`);
      openSocket(url, allowance)
        .then((socket) => secured(socket, url))
        .then(
          (socket) => done(null, socket),
          (error: Error) => done(error, null),
        );
    },
  });
}

function toHeaders(raw: Record<string, string | string[] | undefined>): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(raw)) {
    for (const value of [values].flat()) {
      try {
        headers.append(name, /[\u0100-\uffff]/.test(value) ? Buffer.from(value).toString("latin1") : value);
      } catch {
        // A malformed header does not spoil the page.
      }
    }
  }
  return headers;
}

export const plainTransport: Transport = async ({ url, method, headers, body, allowance, signal }) => {
  const key = JSON.stringify(allowance);
  const pool = pools.get(key) ?? newPool(allowance);
  pools.set(key, pool);
  const reply = await (await pool).request({
    origin: url.origin,
    path: url.pathname + url.search,
    method,
    headers: { ...Object.fromEntries(headers), "accept-encoding": "gzip, deflate, br" },
    body,
    signal,
  });
  reply.body.on("error", () => {});
  const replyHeaders = toHeaders(reply.headers);
  return {
    status: reply.statusCode,
    headers: replyHeaders,
    body: decoded(reply.body, replyHeaders.get("content-encoding")),
    discard: () => reply.body.destroy(),
  };
};
