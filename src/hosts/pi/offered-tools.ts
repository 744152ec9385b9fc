import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findBoardDir } from "../../board/locate.ts";
import { homePath } from "../../config/home.ts";
import type { Manifest } from "./manifest.ts";

interface Glance {
  tools?: { disabled?: unknown };
  providers?: object;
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

/** The tools that the model should see: those not switched off, and `corkboard_ask` only with a provider for it. */
export async function offeredTools(manifest: Manifest, cwd: string): Promise<string[]> {
  const [user, board] = await Promise.all([glanceAt(homePath()), glanceAt(findBoardDir(cwd))]);
  const disabled = String(process.env.CORKBOARD_TOOLS_DISABLED || (board.tools?.disabled ?? user.tools?.disabled));
  const off = disabled.split(/\W+/);
  const canAsk = manifest.askProviders.some(({ name, variables }) => {
    return variables.some((variable) => process.env[variable]) || name in { ...user.providers, ...board.providers };
  });
  return manifest.tools
    .map(({ name }) => name)
    .filter((name) => !off.includes(name) && (canAsk || name !== "corkboard_ask"));
}
