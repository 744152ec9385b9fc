import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findBoardDir } from "../../board/locate.ts";
import { homePath } from "../../config/home.ts";
import type { Manifest } from "./manifest.ts";

interface Glance {
  tools?: { disabled?: unknown };
  search?: Record<string, unknown>;
  providers?: Record<string, { enabled?: unknown; api_key?: unknown; command?: unknown; capabilities?: unknown }>;
}

/**
 * A quick look at a config.toml. Checking it properly would add a tenth to pi's start-up, so a mistake in it is left
 * for the first tool call to report.
 */
async function glanceAt(folder: string | undefined): Promise<Glance> {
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
  user: Glance,
  board: Glance,
): boolean {
  const config = user.providers?.[name] ?? {};
  const orders = ["answer_providers", "research_providers"].map((key) => board.search?.[key] ?? user.search?.[key]);
  const isNamed = String(orders).split(",").includes(name);
  if (config.enabled === false || (!isNamed && orders.every(Boolean))) return false;
  if (name === "custom") return Boolean(config.command) && /answer|research/.test(String(config.capabilities));
  const hasKey = config.api_key || variables.some((variable) => process.env[variable]?.trim());
  return Boolean(hasKey || (!needsKey && (isNamed || config.enabled || config.command)));
}

/** A board's providers count only if it is trusted, and a key may be another service's or the name of a variable. */
function needsCloserLook({ askProviders }: Manifest, user: Glance, board: Glance): boolean {
  const mayBeVariable = askProviders.some(({ name }) =>
    /^\w+_\w+$/.test(String(user.providers?.[name]?.api_key).trim()),
  );
  return Boolean(mayBeVariable || board.providers || user.providers?.anthropic);
}

/** The tools that the model should see: those not switched off, and `corkboard_ask` only with a provider for it. */
export async function offeredTools(manifest: Manifest, cwd: string): Promise<string[]> {
  const [user, board] = await Promise.all([glanceAt(homePath()), glanceAt(findBoardDir(cwd))]);
  if (needsCloserLook(manifest, user, board)) {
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
