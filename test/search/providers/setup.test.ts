import { readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { Capability, Mode } from "../../../src/config/sections/search.ts";
import { loadSettings } from "../../../src/config/settings.ts";
import { accountOf } from "../../../src/search/account.ts";
import { priceOf } from "../../../src/search/price.ts";
import { PROVIDERS } from "../../../src/search/registry.ts";
import { routeFor } from "../../../src/search/route.ts";
import { CONTRACTS } from "./contracts/index.ts";
import { providerNamed } from "./stand-in.ts";

const KEYLESS = ["duckduckgo", "exa_keyless", "firecrawl_keyless", "marginalia", "tavily_keyless", "you_keyless"];
const namesOf = (accounts: { name: string }[]) => accounts.map(({ name }) => name).sort();
const routed = (capability: Capability, settings = loadSettings()) => namesOf(routeFor(settings, capability).accounts);

it.each(Mode.options)("with no settings, mode %s searches with the keyless engines and no specialist", (mode) => {
  const { accounts, specialists } = routeFor(loadSettings(), "search", { mode });
  expect(namesOf(accounts)).toEqual(KEYLESS);
  expect(accounts.at(-1).name).toBe("marginalia");
  expect(namesOf(specialists)).toEqual(
    { research: ["arxiv", "crossref", "openalex"], grounding: ["wikipedia"] }[mode] ?? [],
  );
});

it("sends no page to a hosted reader that the user has not set up", () => {
  expect([routed("contents"), routed("answer"), routed("research")]).toEqual([[], [], []]);
  const settings = loadSettings();
  settings.providers = { jina: { enabled: true }, tavily_keyless: { enabled: true } };
  expect(routed("contents", settings)).toEqual(["jina", "tavily_keyless"]);
  expect(routed("search", settings)).toEqual(KEYLESS);
});

const keyed = Object.keys(CONTRACTS).filter(
  (name) => CONTRACTS[name].variable && !["custom", "crawl4ai"].includes(name),
);
it.each(keyed)("%s turns on with its variable", (name) => {
  const { variable, env } = CONTRACTS[name];
  for (const [key, value] of Object.entries({ ...env, [variable]: "some-key" })) vi.stubEnv(key, value);
  for (const capability of Capability.options)
    expect(routed(capability).includes(name)).toBe(capability in CONTRACTS[name]);
});

it.each([
  ["tavily", "search", { search_depth: "advanced" }, 0.008, 0.016],
  ["exa", "search", { type: "deep" }, 0.007, 0.015],
  ["exa", "research", { effort: "auto" }, 0.1, 5],
  ["linkup", "search", { depth: "deep" }, 0.005, 0.05],
  ["parallel", "search", { mode: "advanced" }, 0.001, 0.005],
  ["parallel", "answer", { processor: "constructor" }, 0.005, 2.4],
  ["perplexity", "answer", { max_steps: 100 }, 0.02, 5],
  ["exa", "research", { budget: { maxCostDollars: 50 } }, 0.1, 50],
  ["exa", "search", { contents: { text: true } }, 0.007, 0.007],
  ["valyu", "search", { search_type: "all" }, 0.015, 0.5],
  ["firecrawl", "search", { scrapeOptions: {} }, 0.01, 0.06],
])("%s %s reserves more for %j", (name, capability, native, plain, dear) => {
  const account = accountOf(providerNamed(name), loadSettings());
  const usd = (fields) => priceOf(account, capability, account.provider[capability], { count: 10 }, fields).usd;
  expect([usd({}), usd(native)]).toEqual([expect.closeTo(plain, 6), expect.closeTo(dear, 6)]);
});

it("reserves more for a dearer model", () => {
  const usd = (model?: string) => {
    const account = accountOf(providerNamed("claude"), { ...loadSettings(), providers: { claude: { model } } });
    return priceOf(account, "search", account.provider.search, {}, {}).usd;
  };
  expect([usd(), usd("claude-opus-5")]).toEqual([expect.closeTo(0.041, 3), expect.closeTo(0.582, 3)]);
});

const page = readFileSync("docs/search-the-web.md", "utf8");
const cellsOf = (text: string, name: string) =>
  text
    .split("\n")
    .find((line) => line.startsWith(`| \`${name}\` |`))
    ?.split("|")
    .map((cell) => cell.trim());

it.each(PROVIDERS)("the docs describe $name as it is", (provider) => {
  const [, , variables, tier, offers, filters] = cellsOf(page, provider.name);
  for (const variable of [...(provider.key?.variables ?? []), provider.baseUrlVariable ?? ""])
    expect(variables).toContain(variable);
  expect(tier.split(/\W/)[0]).toBe(provider.tier);
  expect(offers).toBe(Capability.options.filter((each) => provider[each]).join(", "));
  const declared = provider.name === "gemini" ? [] : (provider.search?.filters ?? []);
  expect(filters).toBe(declared.filter((filter) => filter !== "excludeDomains").join(", "));
  const contract = CONTRACTS[provider.name];
  if (!contract) return;
  const [, , grade, doubts] = cellsOf(page.slice(page.indexOf("## What was checked")), provider.name) ?? [
    "",
    "",
    "documented",
    "",
  ];
  expect(grade).toBe(contract.grade);
  for (const field of Capability.options.flatMap((each) => contract[each]?.unconfirmed ?? []))
    expect(doubts).toContain(`\`${field}\``);
  const signals = [contract, ...Capability.options.map((each) => contract[each])].flatMap((row) => row?.signals ?? []);
  if (grade !== "unconfirmed" && signals.some(([each]) => each === "unconfirmed")) expect(doubts).toMatch(/signal/);
});
