import type * as BullMq from "bullmq";
import type * as IoRedis from "ioredis";
import { rememberSecret } from "../config/secrets.ts";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";
import { withDeadline } from "./abort.ts";
import { bareHost, checkHost } from "./guard.ts";
import { loadOptional } from "./optional-packages.ts";

const CONNECT_LIMIT_MS = 10_000;
const RECONNECT_MS = 500;

export type Redis = IoRedis.Redis;

export interface RedisLink {
  /** Commands wait indefinitely for a lost connection, so callers must set their own time limits. */
  redis: Redis;
  bullmq: typeof BullMq;
  /** The host and port, for messages. */
  address: string;
}

function connectionFailure(error: unknown, address: string): CorkboardError {
  if (codeOf(error) === "cancelled") return error as CorkboardError;
  const cause = codeOf(error) === "ECONNREFUSED" ? "connection refused" : messageOf(error) || codeOf(error);
  if (/^(NOAUTH|WRONGPASS|NOPERM|ERR)\b/.test(cause ?? "")) {
    return new CorkboardError("invalid_config", `Redis at ${address} refused us (${cause}). Check queue.redis_url.`);
  }
  const advice = "Start it, or correct or remove queue.redis_url";
  return new CorkboardError("network_failed", `Could not reach Redis at ${address} (${cause}). ${advice}.`);
}

/** Fails at once if the server does not answer. Once connected, it reconnects automatically. */
export async function connectRedis(url: string, signal?: AbortSignal): Promise<RedisLink> {
  const { protocol, host: address, hostname, port, username, password, pathname } = new URL(url);
  rememberSecret(password);
  checkHost(hostname, "any");
  const [bullmq, ioredis] = loadOptional("queue.redis_url", ["bullmq", "ioredis"]) as [typeof BullMq, typeof IoRedis];
  const redis = new ioredis.Redis({
    host: bareHost(hostname),
    port: port ? Number(port) : undefined,
    username: decodeURIComponent(username) || undefined,
    password: rememberSecret(decodeURIComponent(password)) || undefined,
    db: Number(pathname.slice(1)),
    tls: protocol === "rediss:" ? { servername: /[a-z]$/i.test(hostname) ? hostname : undefined } : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    keepAlive: 10_000,
    disconnectTimeout: 0,
  });
  // The error listener stays: without one, ioredis prints to the console.
  const ready = new Promise((resolve, reject) => redis.once("ready", resolve).on("error", reject));
  try {
    await withDeadline({ ms: CONNECT_LIMIT_MS, what: "Connecting", signal }, () => ready);
  } catch (error) {
    redis.disconnect();
    throw connectionFailure(error, address);
  }
  return { redis, bullmq, address };
}
