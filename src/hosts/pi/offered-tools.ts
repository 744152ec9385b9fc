import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findBoardDir } from "../../board/locate.ts";
import { homePath } from "../../config/home.ts";
import type { Manifest } from "./manifest.ts";

interface RawConfig {
  tools?: { disabled?: unknown };
  search?: Record<string, unknown>;
  providers?: Record<string, { enabled?: unknown; api_key?: unknown; command?: unknown; capabilities?: unknown }>;
}

/**
 * Reads a config.toml without validating it, which would add a tenth to pi's start-up time. The first tool call reports
 * any mistake in it.
 */
async function readRawConfig(folder: string | undefined): Promise<RawConfig> {
  const path = folder && join(folder, "config.toml");
  if (!path || !existsSync(path)) return {};
  const [{ parse }, { decodeText }] = await Promise.all([import("smol-toml"), import("../../read/decode.ts")]);
  try {
    return parse(decodeText(readFileSync(path)).text.toLowerCase());
  } catch {
    return {};
  }
}

function isSetUp(
  { name, variables, needsKey }: Manifest["askProviders"][number],
  user: RawConfig,
  board: RawConfig,
): boolean {
  const config = user.providers?.[name] ?? {};
  const orders = ["answer_providers", "research_providers"].map((key) => board.search?.[key] ?? user.search?.[key]);
  const isNamed = String(orders).split(",").includes(name);
  if (config.enabled === false || (!isNamed && orders.every(Boolean))) return false;
  if (name === "custom") return Boolean(config.command) && /answer|research/.test(String(config.capabilities));
  const hasKey = config.api_key || variables.some((variable) => process.env[variable]?.trim());
  return Boolean(hasKey || (!needsKey && (isNamed || config.enabled || config.command)));
}

/**
 * Whether the full settings must be loaded: a board's providers apply only if it is trusted, and an `api_key` may
 * belong to another service or name an environment variable.
 */
function needsFullSettings({ askProviders }: Manifest, user: RawConfig, board: RawConfig): boolean {
  const mayBeVariable = askProviders.some(({ name }) =>
    /^\w+_\w+$/.test(String(user.providers?.[name]?.api_key).trim()),
  );
  const { anthropic, brave_answers, custom } = user.providers ?? {};
  return Boolean(mayBeVariable || board.providers || anthropic || brave_answers || custom);
}

/** The tools that the model should see: those not switched off, and `corkboard_ask` only with a provider for it. */
export async function offeredTools(manifest: Manifest, cwd: string): Promise<string[]> {
  const [user, board] = await Promise.all([readRawConfig(homePath()), readRawConfig(findBoardDir(cwd))]);
  if (needsFullSettings(manifest, user, board)) {
    const operations = await import("../../operations/tools.ts");
    return (await operations.offeredTools({ caller: "agent", cwd })).map(({ name }) => name);
  }
  const disabled = String(process.env.CORKBOARD_TOOLS_DISABLED || (board.tools?.disabled ?? user.tools?.disabled));
  const off = disabled.split(/\W+/);
  const canAsk = manifest.askProviders.some((provider) => isSetUp(provider, user, board));
  return manifest.tools
    .map(({ name }) => name)
    .filter((name) => !off.includes(name) && (canAsk || name !== "corkboard_ask"));
}
