import type { Dispatcher } from "undici";
import { CorkboardError } from "../errors.ts";
import { decoded } from "./body.ts";
import { guardedProxy, openDirect, openSocket, proxyAuthorization, secured } from "./connect.ts";
import type { AllowedHosts } from "./guard.ts";

interface Hop {
  url: URL;
  method: string;
  headers: Headers;
  body?: string | Uint8Array;
  allowedHosts: AllowedHosts;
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

type RawHeaders = Record<string, string | string[] | undefined>;

// One pool per allow list, so that a connection is never reused under a stricter list.
const pools = new Map<string, Promise<Dispatcher>>();

async function newPool(allowedHosts: AllowedHosts | "proxy"): Promise<Dispatcher> {
  // Bun resolves the bare name "undici" to a shim that ignores `connect`, which would bypass the address guard.
  const { default: undici } = await import("undici/index.js").catch((cause: unknown) => {
    const advice = "undici 8 needs Node 22 or later. Install corkboard again under this Node.";
    throw new CorkboardError(
      "missing_dependency",
      `The HTTP client does not load on Node ${process.versions.node}: ${advice}`,
      { cause },
    );
  });
  return new undici.Agent({
    headersTimeout: 0,
    bodyTimeout: 0,
    maxHeaderSize: 128 * 1024,
    connect: ({ protocol, host, hostname }, done) => {
      const url = new URL(`${protocol}//${host ?? hostname}`);
      (allowedHosts === "proxy" ? openDirect(url, "any") : openSocket(url, allowedHosts))
        .then((socket) => secured(socket, url))
        .then(
          (socket) => done(null, socket),
          (error: Error) => done(error, null),
        );
    },
  });
}

/** A header's value with one character for each byte, however the parser decoded it. */
export function asHeaderBytes(value: string): string {
  return /[\u0100-\uffff]/.test(value) ? Buffer.from(value).toString("latin1") : value;
}

export function toHeaders(raw: RawHeaders): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(raw)) {
    for (const value of [values].flat()) {
      try {
        headers.append(name, asHeaderBytes(value));
      } catch {
        // A malformed header does not spoil the page.
      }
    }
  }
  return headers;
}

/** One request, with headers and bodies passed on as they are. */
export async function exchange(hop: Omit<Hop, "headers"> & { headers: RawHeaders }): Promise<Dispatcher.ResponseData> {
  const { url, allowedHosts, headers, ...rest } = hop;
  // Many proxies tunnel to port 443 alone, so plain HTTP is handed to them by its full address.
  const proxy = url.protocol === "http:" ? await guardedProxy(url, allowedHosts) : undefined;
  const key = JSON.stringify(proxy ? "proxy" : allowedHosts);
  const pool = pools.get(key) ?? newPool(proxy ? "proxy" : allowedHosts);
  pools.set(key, pool);
  const reply = await (await pool).request({
    ...rest,
    origin: (proxy ?? url).origin,
    path: `${proxy ? url.origin : ""}${url.pathname}${url.search}`,
    headers: proxy ? { ...headers, host: url.host, ...proxyAuthorization(proxy) } : headers,
  });
  reply.body.on("error", () => {});
  return reply;
}

export const plainTransport: Transport = async (hop) => {
  const sent = { ...Object.fromEntries(hop.headers), "accept-encoding": "gzip, deflate, br" };
  const reply = await exchange({ ...hop, headers: sent });
  const headers = toHeaders(reply.headers);
  const body = decoded(reply.body, headers.get("content-encoding"));
  return { status: reply.statusCode, headers, body, discard: () => reply.body.destroy() };
};
