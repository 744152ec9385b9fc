import * as fc from "fast-check";
import { expect, it, vi } from "vitest";
import { checkAddress, checkHost, looksPrivate } from "../../src/net/guard.ts";
import { upstreamProxy } from "../../src/net/upstream-proxy.ts";

// These functions only compare: nothing in this file opens a socket or looks up a name.

it.each(
  `127.0.0.1 0x7f.1 2130706433 017700000001 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.0.1 100.64.0.1 224.0.0.1
  [::1] [::] [fd00::1] [fe80::1] [::ffff:10.0.0.1] [::10.0.0.1] [64:ff9b::10.0.0.1] [2002:a00:1::]`.split(/\s+/),
)("refuses %s unless it is allowed", (host) => {
  vi.stubEnv("CORKBOARD_OFFLINE", "");
  const { hostname } = new URL(`http://${host}/`);

  expect(() => checkHost(hostname, [])).toThrow(/network\.allow/);
  expect(() => checkHost(hostname, [hostname])).not.toThrow();
});

it("judges an IPv4 address alike however IPv6 wraps it", async () => {
  await fc.assert(
    fc.property(fc.ipV4(), (address) => {
      const wrapped = [`::ffff:${address}`, `64:ff9b::${address}`].map(looksPrivate);
      expect(wrapped).toEqual(Array(2).fill(looksPrivate(address)));
    }),
  );
});

it("judges a name by the address that it stands for, and takes names, wildcards and ranges as rules", () => {
  const passes = (allow: string[], address = "10.0.0.5") => {
    try {
      return checkAddress("wiki.corp", address, allow) === undefined;
    } catch {
      return false;
    }
  };

  expect([["wiki.corp"], ["*.corp"], ["10.0.0.0/8"], ["10.0.0.5"]].map((allow) => passes(allow))).toEqual(
    Array(4).fill(true),
  );
  expect([[], ["corp"], ["*.orp"], ["10.0.1.0/24"], ["::/0"]].map((allow) => passes(allow))).toEqual(
    Array(5).fill(false),
  );
  expect(passes([], "93.184.216.34")).toBe(true);
});

it("names the setting to change when a proxy hands out placeholder addresses", () => {
  expect(() => checkAddress("example.org", "198.18.0.7", [])).toThrow(
    /placeholder.*"198\.18\.0\.0\/15" to network\.allow/,
  );
  expect(() => checkAddress("example.org", "198.18.0.7", ["198.18.0.0/15"])).not.toThrow();
});

it("refuses all but loopback when offline", () => {
  expect(() => checkHost("example.org", "any")).toThrow(/CORKBOARD_OFFLINE/);
  expect(() => checkHost("localhost", "any")).not.toThrow();
});

it.each([
  ["", true],
  ["*", false],
  ["other.test, example.org", false],
  [".example.org", false],
  ["www.example.org:443", false],
  ["www.example.org:8443", true],
  ["ample.org", true],
])("with NO_PROXY=%j, uses the proxy: %s", (exempt, used) => {
  vi.stubEnv("HTTPS_PROXY", "proxy.test:3128");
  vi.stubEnv("NO_PROXY", exempt);

  expect(upstreamProxy(new URL("https://www.example.org/"))?.href).toBe(used ? "http://proxy.test:3128/" : undefined);
});
