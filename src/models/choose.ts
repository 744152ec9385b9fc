import type { Effort } from "../config/sections/board.ts";
import type { Settings } from "../config/settings.ts";
import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { claudeIdOf, claudeModel, hasClaudeKey } from "./claude.ts";
import { isLocalAddress } from "./local.ts";
import type { HostModels, LanguageModel } from "./model.ts";
import { serverModel } from "./openai-compatible.ts";
import { configuredPrice } from "./prices.ts";

interface ModelChoice {
  model?: string;
  /** Default: `llm.effort`. */
  thinking?: Effort;
  models?: HostModels;
}

function namedInSettings({ llm, llmKeysSet }: Settings): string | undefined {
  return llmKeysSet.includes("default_model") ? llm.default_model : undefined;
}

/** Whether the settings name a model server, even one that is ignored because the board is not trusted. */
export function hasModelServer({ llm, ignored }: Settings): boolean {
  return llm.base_url !== undefined || ignored.includes("llm.base_url");
}

/** Whether a model is set up, so that `extract` will not make leads. Loads no SDK, and runs no command or request. */
export function hasModel(settings: Settings, models?: HostModels): boolean {
  const named = namedInSettings(settings);
  if (named === "co-mention") return false;
  return named !== undefined || hasModelServer(settings) || hasClaudeKey(settings) || models?.find() !== undefined;
}

function checkSettings({ ignored, privacy }: Settings): void {
  if (ignored.includes("llm.base_url")) {
    const message = "This board names a model server, but is not trusted here. The user can run `corkboard trust`.";
    throw new CorkboardError("model_failed", message);
  }
  if (privacy.send_to_endpoint && !isLocalAddress(privacy.send_to_endpoint)) {
    throw new CorkboardError(
      "invalid_config",
      "privacy.send_to_endpoint must be on this machine or a private network.",
    );
  }
}

/** The host's model with this id, or the one in use, under the user's own prices and context size. */
export function hostModel(settings: Settings, { model: id, thinking, models }: ModelChoice): LanguageModel | undefined {
  const model = models?.find(
    id,
    thinking ?? (settings.llmKeysSet.includes("effort") ? settings.llm.effort : undefined),
  );
  if (!model) return undefined;
  const contextTokens = (model.localUrl ? settings.llm.context_tokens : undefined) ?? model.contextTokens;
  return { ...model, contextTokens, price: configuredPrice(settings, model.id) ?? model.price };
}

async function modelNamed(settings: Settings, name: string, choice: ModelChoice): Promise<LanguageModel> {
  const claudeId = claudeIdOf(name);
  const model =
    (claudeId && (await claudeModel(settings, claudeId, choice.thinking))) ||
    hostModel(settings, { ...choice, model: name });
  if (model) return model;
  const advice = claudeId ? "Set ANTHROPIC_API_KEY" : "Name a Claude model or one of pi's, or set llm.base_url";
  const where = choice.model === undefined ? " (llm.default_model)" : "";
  const message = `The model "${oneLine(name, 100)}"${where} is not available. ${advice}. For leads with no model, name "co-mention".`;
  throw new CorkboardError("model_failed", message);
}

/**
 * The first of: the server in `llm.base_url`, the model named in the call, the host's model if it is local, the model
 * named in the settings, Claude if there is a key, the host's model, or none. A model that is named must be available.
 */
export async function chooseModel(settings: Settings, choice: ModelChoice = {}): Promise<LanguageModel | undefined> {
  const { base_url, default_model, effort } = settings.llm;
  const name = choice.model ?? namedInSettings(settings);
  if (name === "co-mention") return undefined;
  checkSettings(settings);
  // A local server may answer to any name, and its reply would then pass for Claude's.
  const asksForClaude = name !== undefined && name !== namedInSettings(settings) && claudeIdOf(name) !== undefined;
  if (base_url && !(asksForClaude && isLocalAddress(base_url))) {
    return serverModel(settings, base_url, name, choice.thinking ?? effort);
  }
  const inUse = choice.model === undefined ? hostModel(settings, choice) : undefined;
  // `default_model` may name the Claude model to use with a key, which is no reason to pass over a local one.
  if (inUse?.localUrl && (name === undefined || claudeIdOf(name))) return inUse;
  if (name !== undefined) return modelNamed(settings, name, choice);
  return (await claudeModel(settings, default_model, choice.thinking)) ?? inUse;
}
