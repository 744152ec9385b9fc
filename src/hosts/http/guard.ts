import { timingSafeEqual } from "node:crypto";
import type { Context, MiddlewareHandler } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { sha256 } from "../../text/hash.ts";

const MAX_BODY_BYTES = 2 ** 20;
const REQUESTS_PER_SECOND = 20;
const BURST = 200;
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export function refuse(c: Context, status: ContentfulStatusCode, code: string, message: string): Response {
  return c.json({ error: { code, message } }, status);
}

/** Blocks other web pages from calling the server, by cross-origin request or by DNS rebinding. */
export const checkHostAndOrigin: MiddlewareHandler = async (c, next) => {
  const host = c.req.header("host") ?? "";
  const origin = c.req.header("origin");
  if (!LOOPBACK_HOST.test(host)) return refuse(c, 403, "forbidden", "Reach this server as 127.0.0.1 or localhost.");
  if (origin !== undefined && origin !== `http://${host}`) {
    return refuse(c, 403, "forbidden", "Requests from another origin are refused.");
  }
  return next();
};

/** Says whether one more request may pass now. */
function rateLimiter(): () => boolean {
  let requestsLeft = BURST;
  let countedAt = performance.now();
  return () => {
    requestsLeft = Math.min(BURST, requestsLeft + ((performance.now() - countedAt) / 1000) * REQUESTS_PER_SECOND);
    countedAt = performance.now();
    if (requestsLeft < 1) return false;
    requestsLeft--;
    return true;
  };
}

export function checkTokenAndRate(token: string): MiddlewareHandler {
  // Separate limits, so that requests without the token cannot use up the owner's.
  const [ownerMayPass, anonymousMayPass] = [rateLimiter(), rateLimiter()];
  return async (c, next) => {
    const given = c.req.header("authorization")?.match(/^Bearer +(.+)$/i)?.[1] ?? "";
    const isOwner = timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(token)));
    if (!(isOwner ? ownerMayPass() : anonymousMayPass())) {
      c.header("retry-after", "1");
      return refuse(c, 429, "rate_limited", `More than ${REQUESTS_PER_SECOND} requests a second. Slow down.`);
    }
    if (isOwner) return next();
    c.header("www-authenticate", "Bearer");
    return refuse(c, 401, "unauthorized", 'Send the token that the server printed, as "Authorization: Bearer TOKEN".');
  };
}

/** Reads the body, which need not declare its length, and stops at the limit. */
export const checkBodySize: MiddlewareHandler = async (c, next) => {
  const { body, url, method, headers, signal } = c.req.raw;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) {
      return refuse(
        c,
        413,
        "too_large",
        "The body is over 1 MiB. Put large input in the board's folder, and name the file.",
      );
    }
    chunks.push(chunk);
  }
  c.req.raw = new Request(url, { method, headers, signal, body: body && Buffer.concat(chunks) });
  return next();
};
