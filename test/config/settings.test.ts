import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { hasKey, redact, resolveKey } from "../../src/config/secrets.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { scratchFolder } from "../support/scratch.ts";

function settingsFrom(config: string | Buffer, trusted = true) {
  const dir = scratchFolder();
  writeFileSync(join(dir, "config.toml"), config);
  return { ...loadSettings({ dir, trusted }), dir };
}

describe("settings", () => {
  it("take the environment over the board over the user, key by key", () => {
    writeFileSync(homePath("config.toml"), '[llm]\ndefault_model = "user"\nmax_tokens = 1000\nconcurrency = 1');
    vi.stubEnv("CORKBOARD_LLM_CONCURRENCY", "3");
    vi.stubEnv("CORKBOARD_NETWORK_ALLOW", "127.0.0.1, 127.0.0.2");

    expect(settingsFrom("[llm]\nmax_tokens = 2000\nconcurrency = 2")).toMatchObject({
      llm: { default_model: "user", max_tokens: 2000, concurrency: 3 },
      network: { allow: ["127.0.0.1", "127.0.0.2"] },
    });
  });

  it("take the lowest cap, wherever it is", () => {
    writeFileSync(homePath("config.toml"), "[budget]\nmax_usd = 2");
    vi.stubEnv("CORKBOARD_BUDGET_MAX_USD", "9");

    expect(settingsFrom("[budget]\nmax_usd = 5").budget.max_usd).toBe(2);
    expect(settingsFrom("[budget]\nmax_usd = 1").budget.max_usd).toBe(1);
  });

  it.each([
    ["[budget]\n\nmax_uds = 5", /line 3: unknown key "budget.max_uds". Did you mean "budget.max_usd"/],
    ["[bugdet]\nmax_usd = 5", /line 1: unknown key "bugdet". Did you mean "budget"/],
    ["[llm]\nmax_usd = 5", /line 2: unknown key "llm.max_usd". Did you mean "budget.max_usd"/],
    ['[providers.serper]\napikey = "x"', /line 2: .*Did you mean "providers.serper.api_key"/],
    ['[budget]\nmax_usd = "five"', /line 2: budget.max_usd: .*expected number/],
    ["[llm]\ndefault_model = “claude”", /line 2: .*straight quotation marks/],
    ['[llm]\ncache_path = "C:\\Users\\me"', /line 2: .*single quotes/],
    ["[budget]\nmax_usd = 1\nmax_usd = 2", /line 3: /],
  ])("name the line of the mistake in %j", (config, message) => {
    expect(() => settingsFrom(config)).toThrow(message);
  });

  it("do not repeat a broken line, which may hold a key", () => {
    expect(() => settingsFrom('[providers.serper]\napi_key = "sk-very-secret')).toThrow(/^(?!.*very-secret).*line 2/s);
  });

  const clean = '# café\n[budget]\nmax_usd = 2.5\n[llm]\ndefault_model = "modèle"\n';
  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${clean}`)],
    ["Windows line ends", Buffer.from(clean.replaceAll("\n", "\r\n"))],
    ["old Mac line ends", Buffer.from(clean.replaceAll("\n", "\r"))],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["Windows-1252", Buffer.from(clean, "latin1")],
    ["other letter case", Buffer.from(clean.replace("budget", "Budget").replace("max_usd", "MAX_USD"))],
    ["no-break spaces", Buffer.from(clean.replaceAll(" = ", "\u00a0=\u00a0"))],
  ])("read a file with %s as the clean one", (_form, bytes) => {
    expect(settingsFrom(bytes)).toMatchObject({ budget: { max_usd: 2.5 }, llm: { default_model: "modèle" } });
  });

  it("of an untrusted board lose their privileges, and say which", () => {
    const config = `[llm]\ncache_path = "../elsewhere"\nmax_tokens = 999\n[llm.prices.m]\ninput = 0\noutput = 0
      [Providers.serper]\napi_key = "!true"\n[network]\nallow = ["127.0.0.1"]\n[privacy]\nsend_to_models = true`;

    const settings = settingsFrom(config, false);

    expect(settings.ignored).toEqual(["llm.cache_path", "llm.prices", "providers", "network", "privacy"]);
    expect(settings).toMatchObject({
      llm: { max_tokens: 999 },
      network: { allow: [] },
      privacy: { send_to_models: false },
    });
    expect([settings.providers, settings.llm.prices, settings.llm.cache_path]).toEqual([{}, {}, undefined]);
    const inside = settingsFrom('[llm]\ncache_path = "caches/mine"', false);
    expect(inside.llm.cache_path).toBe(join(inside.dir, "caches/mine"));
  });
});

describe("a key", () => {
  const keyFrom = (source: string) =>
    resolveKey(settingsFrom(`[providers.serper]\napi_key = '${source}'`), "serper", ["SERPER_API_KEY"]);

  it("can be a literal, a variable's name or a command, and the usual variable beats them", async () => {
    vi.stubEnv("MY_OWN_KEY", "from-variable");
    expect(await Promise.all(["literal-key", "MY_OWN_KEY", "!echo from-command"].map(keyFrom))).toEqual([
      "literal-key",
      "from-variable",
      "from-command",
    ]);

    vi.stubEnv("SERPER_API_KEY", "from-usual");
    expect(await keyFrom("literal-key")).toBe("from-usual");
  });

  it("is absent when its variable is not set, instead of being sent as the key", () => {
    expect(hasKey(settingsFrom('[providers.serper]\napi_key = "NOT_SET_KEY"'), "serper", [])).toBe(false);
  });

  it("from a failing command is an error that shows none of it", async () => {
    await expect(keyFrom("!echo hunter2; exit 3")).rejects.toThrow(
      "The command in providers.serper.api_key exited with 3.",
    );
  });

  it("is taken out of text in every form that a server may echo", async () => {
    const key = await keyFrom("a/b+c=secret");
    const echoed = [key, encodeURIComponent(key), "a\\/b+c=secret", Buffer.from(key).toString("base64")];
    expect(echoed.map(redact)).toEqual(["[key]", "[key]", "[key]", "[key]"]);
  });
});
