import { join } from "node:path";
import { vi } from "vitest";
import { Capability, type ProviderSettings } from "../../../src/config/sections/search.ts";
import { loadSettings } from "../../../src/config/settings.ts";
import { accountOf } from "../../../src/search/account.ts";
import { type BrokerOptions, trySearch } from "../../../src/search/broker.ts";
import { attempt, nativeFor, withCall } from "../../../src/search/call.ts";
import { endCooldowns } from "../../../src/search/ledger/cooldowns.ts";
import { PROVIDERS } from "../../../src/search/registry.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { type SeenRequest, serve } from "../../support/server.ts";
import { commands } from "./contracts/commands.ts";
import { COUNT, JOB, KEY, PAGE, QUERY, type Reply, SITE } from "./contracts/contract.ts";
import { CONTRACTS } from "./contracts/index.ts";

// One ledger for all of a file's tests, since making one costs more than a test does.
const home = scratchFolder();

export const providerNamed = (name: string) => PROVIDERS.find((provider) => provider.name === name);

/** Everything that a request carries, in its query, form or JSON body. */
export function fieldsOf({ url, headers, body }: SeenRequest) {
  if (headers["content-type"] === "application/json")
    return { ...Object.fromEntries(url.searchParams), ...JSON.parse(body) };
  return Object.fromEntries([...url.searchParams, ...new URLSearchParams(body)]);
}

/** A provider set up against a loopback server, which gives these replies in turn and then repeats the last. */
export async function standIn(name: string, replies: Reply[], config: ProviderSettings = {}) {
  const site = await serve(({ url }, response) => response.writeHead(url.pathname === "/dead" ? 404 : 200).end());
  const { url, requests } = await serve((_request, response) => {
    const { status = 200, headers, body } = replies[requests.length - 1] ?? replies.at(-1);
    response
      .writeHead(status, headers)
      .end(typeof body === "string" ? body.replaceAll(SITE, site.url) : JSON.stringify(body));
  });
  vi.stubEnv("CORKBOARD_HOME", home);
  endCooldowns(name);
  const { variable, env } = CONTRACTS[name];
  for (const [key, value] of Object.entries({ ...env, ...(variable && { [variable]: KEY }) })) vi.stubEnv(key, value);
  const command = [process.execPath, join(import.meta.dirname, "relay.mjs"), url];
  const settings = loadSettings();
  settings.search.tries = 1;
  settings.network.allow = ["127.0.0.1"];
  settings.providers[name] = {
    enabled: true,
    ...(name in commands ? { command, capabilities: Capability.options } : { base_url: url }),
    ...config,
  };
  const account = accountOf(providerNamed(name), settings);
  const job = (action: "poll" | "cancel") => {
    return withCall({ settings }, { account, native: {}, ms: 30_000 }, (call) =>
      account.provider.research[action](JOB, call),
    );
  };
  const search = async (options: Partial<BrokerOptions> = {}, query = QUERY) => {
    return (await trySearch(query, { settings, providers: [name], count: COUNT, fresh: true, ...options })).result;
  };
  const use = async (capability: Capability) => {
    if (capability === "search") return search().then((result) => ({ reply: result.hits, trace: result.traces[0] }));
    const request = capability === "contents" ? { url: PAGE } : { query: QUERY };
    const native = nativeFor(account, capability);
    return attempt({ settings }, { account, capability, offer: account.provider[capability], request, native });
  };
  return { site, requests, settings, search, use, job };
}
