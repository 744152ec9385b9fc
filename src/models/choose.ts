import { hasKey, resolveKey } from "../config/secrets.ts";
import { DEFAULT_MODEL } from "../config/sections/board.ts";
import type { Settings } from "../config/settings.ts";
import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { claudeModel } from "./claude.ts";
import type { HostModels, LanguageModel } from "./model.ts";
import { configuredPrice } from "./prices.ts";

const KEY_VARIABLES = ["ANTHROPIC_API_KEY"];

interface ModelChoice {
  model?: string;
  thinking?: string;
  models?: HostModels;
}

/** Whether `chooseModel` would find a model. Loads no SDK and runs no key command. */
export function hasModel(settings: Settings, models?: HostModels): boolean {
  if (settings.llm.default_model === "co-mention") return false;
  return hasKey(settings, "anthropic", KEY_VARIABLES) || models?.find() !== undefined;
}

/** Claude if there is a key; otherwise the host's model; otherwise none. A model asked for by name must exist. */
export async function chooseModel(settings: Settings, choice: ModelChoice = {}): Promise<LanguageModel | undefined> {
  const id = choice.model ?? settings.llm.default_model;
  if (id === "co-mention") return undefined;
  const claudeId = id.match(/^(?:anthropic\/)?(claude.*)/)?.[1];
  const key = claudeId && (await resolveKey(settings, "anthropic", KEY_VARIABLES));
  if (claudeId && key) return claudeModel(settings, key, claudeId, choice.thinking);

  const named =
    choice.model !== undefined || id !== DEFAULT_MODEL ? choice.models?.find(id, choice.thinking) : undefined;
  const hosted = named ?? (choice.model === undefined ? choice.models?.find(undefined, choice.thinking) : undefined);
  if (hosted) return { ...hosted, price: configuredPrice(settings, hosted.id) ?? hosted.price };
  if (choice.model === undefined) return undefined;
  const advice = claudeId ? "Set ANTHROPIC_API_KEY" : "Name a Claude model, or one that pi is logged in to";
  throw new CorkboardError("model_failed", `The model "${oneLine(id, 100)}" is not available. ${advice}.`);
}
