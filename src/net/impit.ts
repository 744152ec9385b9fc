import { CorkboardError } from "../errors.ts";
import { type Reply, type RequestOptions, request } from "./client.ts";
import { startGuardProxy } from "./guard-proxy.ts";
import type { Transport } from "./transport.ts";

/** A page request with Chrome's TLS and header profile. */
export async function requestAsBrowser(
  url: string,
  options: RequestOptions & { timeoutMs: number; maxBytes: number },
): Promise<Reply> {
  const { Impit } = await import("impit").catch(() => {
    throw new CorkboardError("missing_dependency", "impit has no binary for this platform.");
  });
  const proxy = await startGuardProxy(options.settings.network.allow, 2 * options.maxBytes);
  const transport: Transport = async ({ url: address, headers, signal }) => {
    // The client's own deadline comes first, and gives the better message.
    const client = new Impit({ browser: "chrome", proxyUrl: proxy.url, timeout: options.timeoutMs + 1000 });
    const reply = await client.fetch(address, { headers, signal, redirect: "manual" }).catch((error: unknown) => {
      throw proxy.failureFor(address.href) ?? error;
    });
    return { status: reply.status, headers: reply.headers, body: reply.body, discard: () => reply.abort() };
  };
  try {
    return await request(url, { ...options, transport });
  } finally {
    proxy.close();
  }
}
