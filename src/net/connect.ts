import { once } from "node:events";
import { connect, isIP, type LookupFunction, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { CorkboardError, codeOf } from "../errors.ts";
import { type AllowedHosts, bareHost, checkHost, resolveGuarded } from "./guard.ts";
import { upstreamProxy } from "./upstream-proxy.ts";

const CONNECT_LIMIT_MS = 10_000;
const LONGEST_PROXY_REPLY = 16_384;

function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}

/** Waits for a step of opening `socket`, and destroys it if that fails or takes too long. */
async function opening<Result>(socket: Socket, step: Promise<Result>): Promise<Result> {
  const timer = setTimeout(() => socket.destroy(new CorkboardError("timed_out", "No connection.")), CONNECT_LIMIT_MS);
  // The caller adds its own error listener, but an error may arrive before then.
  socket.on("error", () => {});
  try {
    return await step;
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

export async function openDirect(url: URL, allowedHosts: AllowedHosts): Promise<Socket> {
  const addresses = await resolveGuarded(url.hostname, allowedHosts);
  const lookup: LookupFunction = (_name, options, done) => {
    const [first] = addresses;
    setImmediate(() => (options.all || !first ? done(null, addresses) : done(null, first.address, first.family)));
  };
  const host = bareHost(url.hostname);
  const socket = connect({ host, port: portOf(url), lookup, autoSelectFamily: true, noDelay: true });
  await opening(socket, once(socket, "connect"));
  return socket;
}

/** `socket` under TLS, if `url` asks for it. */
export async function secured(socket: Socket, url: URL): Promise<Socket> {
  if (url.protocol !== "https:") return socket;
  const host = bareHost(url.hostname);
  const tls = connectTls({ socket, host, servername: isIP(host) ? undefined : host, ALPNProtocols: ["http/1.1"] });
  await opening(tls, once(tls, "secureConnect"));
  return tls;
}

function proxyStatus(socket: Socket): Promise<number> {
  return new Promise((resolve, reject) => {
    let reply = "";
    const read = (): void => {
      for (let chunk = socket.read(); chunk; chunk = socket.read()) reply += chunk.toString("latin1");
      if (!reply.includes("\r\n\r\n") && reply.length < LONGEST_PROXY_REPLY) return;
      socket.off("readable", read);
      resolve(Number(reply.split(" ")[1]));
    };
    socket.on("readable", read).once("error", reject);
    socket.once("close", () => reject(new CorkboardError("network_failed", "Your proxy closed the connection.")));
  });
}

/** The header that signs in to `proxy`, if its address holds a name. */
export function proxyAuthorization(proxy: URL): Record<string, string> {
  const credentials = Buffer.from(`${decodeURIComponent(proxy.username)}:${decodeURIComponent(proxy.password)}`);
  return proxy.username ? { "proxy-authorization": `Basic ${credentials.toString("base64")}` } : {};
}

/** A tunnel to `url`'s host through `proxy`. */
async function openTunnel(proxy: URL, url: URL): Promise<Socket> {
  const socket = await secured(await openDirect(proxy, "any"), proxy);
  const target = `${url.hostname}:${portOf(url)}`;
  const headers = Object.entries({ host: target, ...proxyAuthorization(proxy) }).map((pair) => pair.join(": "));
  socket.write([`CONNECT ${target} HTTP/1.1`, ...headers, "", ""].join("\r\n"));
  const status = await opening(socket, proxyStatus(socket));
  if (status === 200) return socket;
  socket.destroy();
  throw new CorkboardError("network_failed", `Your proxy answered ${status} for ${target}. Check HTTPS_PROXY.`);
}

/** The user's proxy for `url`, if they have one and the address may be reached through it. */
export async function guardedProxy(url: URL, allowedHosts: AllowedHosts): Promise<URL | undefined> {
  checkHost(url.hostname, allowedHosts);
  const proxy = upstreamProxy(url);
  if (proxy && allowedHosts !== "any") {
    // Behind a proxy, outside names often do not resolve here at all; one that resolves to a private address is refused.
    await resolveGuarded(url.hostname, allowedHosts).catch((error: unknown) => {
      if (codeOf(error) === "address_refused") throw error;
    });
  }
  return proxy;
}

/** A connection to `url`'s host, guarded as it is made, and through the user's proxy if they have one. No TLS yet. */
export async function openSocket(url: URL, allowedHosts: AllowedHosts): Promise<Socket> {
  const proxy = await guardedProxy(url, allowedHosts);
  return proxy ? openTunnel(proxy, url) : openDirect(url, allowedHosts);
}
