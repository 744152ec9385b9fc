import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { type AddressInfo, connect } from "node:net";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { loadSettings } from "../../src/config/settings.ts";
import { fetchPage } from "../../src/index.ts";
import { request } from "../../src/net/client.ts";
import { requestAsBrowser } from "../../src/net/impit.ts";
import { article, redirectTo, serveSite, typed, useSettings } from "../scrape/sites.ts";
import { cliJson } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendHtml } from "../support/server.ts";

async function listen(server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return (server.address() as AddressInfo).port;
}

/** A user's proxy. It answers plain requests itself, and leads every tunnel to `tunnelPort` on loopback, if given. */
async function serveProxy(tunnelPort?: number) {
  const seen: string[] = [];
  const note = ({ method, url, headers }) => seen.push([method, url, headers["proxy-authorization"]].join(" ").trim());
  const server = createServer((incoming, response) => {
    note(incoming);
    sendHtml(response, article("Plain"));
  }).on("connect", (incoming, client) => {
    note(incoming);
    client.on("error", () => {});
    if (!tunnelPort) return void client.end("HTTP/1.1 502 Bad Gateway\r\n\r\n");
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(connect(tunnelPort, "127.0.0.1").on("error", () => {})).pipe(client);
  });
  return { url: `http://127.0.0.1:${await listen(server)}`, seen };
}

describe.each([
  ["plain HTTP", request],
  ["impit", requestAsBrowser],
])("%s", (_name, send) => {
  const get = (url: string, options = {}) => {
    return send(url, { settings: loadSettings(), purpose: "page", timeoutMs: 20_000, maxBytes: 100_000, ...options });
  };

  it("refuses a private address by number, by name and after a redirect", async () => {
    const inner = await serveSite({ "/": "secret" });
    const byName = inner.url.replace("127.0.0.1", "localhost");
    const site = await serveSite(
      { "/number": redirectTo(inner.url), "/name": redirectTo(byName), "/ftp": redirectTo("ftp://127.0.0.2/") },
      "127.0.0.2",
    );
    useSettings({ allow: ["127.0.0.2"] });

    for (const url of [inner.url, byName, `${site.url}/number`, `${site.url}/name`, `${site.url}/ftp`]) {
      await expect(get(url), url).rejects.toMatchObject({ code: "address_refused" });
    }
    expect([site.requests.length, inner.requests.length]).toEqual([3, 0]);
  });

  it("keeps a header with the origin that it was meant for, and gives up on a loop", async () => {
    useSettings();
    const other = await serveSite({ "/": "here" });
    const site = await serveSite({ "/": redirectTo(other.url), "/loop": redirectTo("/loop") });

    await get(site.url, { headers: { authorization: "key" } });

    expect([site, other].map(({ requests }) => requests[0].headers.authorization)).toEqual(["key", undefined]);
    await expect(get(`${site.url}/loop`)).rejects.toThrow(/redirected more than 10/);
  });

  it("unpacks a body, and measures it unpacked", async () => {
    useSettings();
    const site = await serveSite({
      "/br": typed("text/plain", brotliCompressSync("hello"), { "content-encoding": "br" }),
      "/big": typed("text/plain", gzipSync(Buffer.alloc(5_000_000)), { "content-encoding": "gzip" }),
    });

    expect(Buffer.from((await get(`${site.url}/br`)).body).toString()).toBe("hello");
    await expect(get(`${site.url}/big`)).rejects.toMatchObject({ code: "too_large" });
  });

  it("goes through the user's proxy with its password, still guarded, unless NO_PROXY says not to", async () => {
    useSettings();
    const [proxy, site] = [await serveProxy(), await serveSite({ "/": "direct" })];
    vi.stubEnv("HTTP_PROXY", proxy.url.replace("//", "//ada:p%40ss@"));

    await get(site.url);
    await expect(get(site.url.replace("127.0.0.1", "127.0.0.2"))).rejects.toMatchObject({ code: "address_refused" });
    vi.stubEnv("NO_PROXY", "127.0.0.0/8");
    await get(site.url);

    expect(proxy.seen).toEqual([`GET ${site.url}/ Basic ${btoa("ada:p@ss")}`]);
    expect(site.requests.map(({ headers }) => headers["proxy-authorization"])).toEqual([undefined]);
  });
});

it("falls back to http when a site has no https", async () => {
  useSettings();
  const proxy = await serveProxy();
  vi.stubEnv("HTTP_PROXY", proxy.url);

  expect((await fetchPage("http://gazette.localhost/a")).title).toBe("Plain");
  expect(proxy.seen).toEqual(["CONNECT gazette.localhost:443", "GET http://gazette.localhost/a"]);
});

describe.skipIf(spawnSync("openssl", ["version"]).error)("over TLS (skipped without openssl)", () => {
  it("tries https first, through HTTPS_PROXY, and trusts no unknown certificate", { timeout: 60_000 }, async () => {
    const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(scratchFolder(), name));
    const flags =
      "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=DNS:gazette.localhost";
    execFileSync("openssl", [...flags.split(" "), "-keyout", key, "-out", cert], { stdio: "ignore" });
    const secure = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) }, (_incoming, response) =>
      sendHtml(response, article("Secure")),
    );
    const proxy = await serveProxy(await listen(secure));
    vi.stubEnv("HTTPS_PROXY", proxy.url);
    vi.stubEnv("HTTP_PROXY", proxy.url);
    useSettings({ steps: ["impit"] });

    const { pages } = await cliJson(["scrape", "http://gazette.localhost/a"], { env: { NODE_EXTRA_CA_CERTS: cert } });

    expect(pages[0]).toMatchObject({ title: "Secure", finalUrl: "https://gazette.localhost/a", notes: [] });
    expect(proxy.seen).toEqual(["CONNECT gazette.localhost:443"]);
    expect(await fetchPage("https://gazette.localhost/b")).toMatchObject({
      status: "failed",
      reason: expect.stringMatching(/certificate/),
    });
  });
});
