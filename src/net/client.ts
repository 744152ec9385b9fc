import type { Settings } from "../config/settings.ts";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";
import { isWebUrl } from "../text/url.ts";
import { unlessAborted, withDeadline } from "./abort.ts";
import { collect, tooLarge } from "./body.ts";
import { checkHost } from "./guard.ts";
import { userAgent } from "./service.ts";
import { type OpenReply, plainTransport, type Transport } from "./transport.ts";

export interface CookieStore {
  headerFor(url: string): string;
  keep(url: string, setCookies: string[]): void;
}

export interface RequestOptions {
  settings: Settings;
  /** A "page" may come from a private address only if network.allow says so. A "service" is one the user set up. */
  purpose: "page" | "service";
  method?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  signal?: AbortSignal;
  /** For the whole exchange, redirects and body included. Default 30 s. */
  timeoutMs?: number;
  /** After unpacking. Default 32 MiB. */
  maxBytes?: number;
  redirect?: "follow" | "manual";
  /** Throws to refuse a redirect. */
  beforeRedirect?: (url: string) => Promise<void>;
  cookies?: CookieStore;
  transport?: Transport;
}

export interface Reply {
  /** Where the redirects ended. */
  url: string;
  status: number;
  headers: Headers;
  body: Uint8Array;
}

const MOST_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
// Any other header may hold a key, so it stays with the origin it was meant for.
const PORTABLE_HEADERS = new Set(["accept", "accept-language", "user-agent", "content-type"]);
const CAUSES: Record<string, string> = {
  ENOTFOUND: "no such host",
  EAI_AGAIN: "the name could not be looked up",
  ECONNREFUSED: "connection refused",
  ECONNRESET: "connection reset",
  UND_ERR_SOCKET: "the connection was closed early",
};

/** Wraps a network failure in a `CorkboardError`. It names only the host: a query string may hold a key. */
export function networkError(error: unknown, host: string): CorkboardError {
  if (error instanceof CorkboardError) return error;
  const code = codeOf(error) ?? "";
  const known = /^(Z_|ERR__ERROR_|ZSTD_)/.test(code) ? "its compressed body is damaged" : CAUSES[code];
  const cause = known ?? messageOf(error).trim().split("\n")[0];
  return new CorkboardError("network_failed", `Could not read from ${host}: ${cause}.`, { cause: error });
}

function webAddress(url: string): URL {
  if (isWebUrl(url)) return new URL(url);
  throw new CorkboardError("invalid_input", "Only http:// and https:// addresses can be fetched.");
}

function redirectTarget(location: string, from: URL): URL {
  // Servers send raw UTF-8 here, which arrives as one character for each byte.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const target = URL.canParse(escaped, from.href) ? new URL(escaped, from).href : "";
  if (isWebUrl(target)) return new URL(target);
  throw new CorkboardError("address_refused", `${from.host} redirects to something that is not a web address.`);
}

async function open(start: URL, options: RequestOptions, signal: AbortSignal): Promise<OpenReply & { url: string }> {
  const { settings, cookies, transport = plainTransport } = options;
  let { method = "GET", body } = options;
  let url = start;
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const isSameOrigin = url.origin === start.origin;
    const allowedHosts =
      options.purpose === "service" && url.hostname === start.hostname ? "any" : settings.network.allow;
    checkHost(url.hostname, allowedHosts);
    const given = Object.entries(options.headers ?? {});
    const headers = new Headers(given.filter(([name]) => isSameOrigin || PORTABLE_HEADERS.has(name.toLowerCase())));
    if (transport === plainTransport && !headers.has("user-agent")) headers.set("user-agent", userAgent());
    const cookie = cookies?.headerFor(url.href);
    if (cookie) headers.set("cookie", cookie);
    const reply = await transport({ url, method, headers, body, allowedHosts, signal });
    cookies?.keep(url.href, reply.headers.getSetCookie());
    const location = REDIRECTS.has(reply.status) && options.redirect !== "manual" && reply.headers.get("location");
    if (!location) return { ...reply, url: url.href };
    reply.discard();
    url = redirectTarget(location, url);
    await options.beforeRedirect?.(url.href);
    if (reply.status < 307 && method !== "HEAD") [method, body] = ["GET", undefined];
    if (body !== undefined && url.hostname !== start.hostname) {
      throw new CorkboardError("address_refused", `${start.host} asked for the request to be sent on to ${url.host}.`);
    }
  }
  throw new CorkboardError("network_failed", `${start.host} redirected more than ${MOST_REDIRECTS} times.`);
}

/**
 * One guarded HTTP exchange. Any status is a reply. Throws offline, address_refused, network_failed, timed_out,
 * too_large or cancelled.
 */
export async function request(url: string, options: RequestOptions): Promise<Reply> {
  const address = webAddress(url);
  const { timeoutMs: ms = 30_000, maxBytes = 32 * 2 ** 20 } = options;
  try {
    return await withDeadline(
      { ms, what: `The reply from ${address.host}`, signal: options.signal },
      async (signal) => {
        const { discard, body, ...reply } = await open(address, options, signal);
        try {
          if (options.method !== "HEAD" && Number(reply.headers.get("content-length")) > maxBytes)
            throw tooLarge(maxBytes);
          return { ...reply, body: await collect(body, maxBytes) };
        } finally {
          discard();
        }
      },
    );
  } catch (error) {
    throw networkError(error, address.host);
  }
}

function webStream({ body, discard }: OpenReply): ReadableStream<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: discard,
  });
}

/** A `fetch` for a vendor's SDK, which keeps its own time limits. Replies stream. */
export function serviceFetch(settings: Settings): typeof fetch {
  return async (input, init) => {
    const asked = new Request(input, init);
    const address = webAddress(asked.url);
    const body = asked.body ? new Uint8Array(await asked.arrayBuffer()) : undefined;
    const headers = Object.fromEntries(asked.headers);
    const signal = init?.signal ?? asked.signal;
    try {
      const opening = open(address, { settings, purpose: "service", method: asked.method, headers, body }, signal);
      const reply = await unlessAborted(opening, signal);
      for (const name of ["content-encoding", "content-length"]) reply.headers.delete(name);
      const isEmpty = [204, 205, 304].includes(reply.status);
      return new Response(isEmpty ? null : webStream(reply), { status: reply.status, headers: reply.headers });
    } catch (error) {
      throw signal.aborted ? signal.reason : networkError(error, address.host);
    }
  };
}
