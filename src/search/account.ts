import { hasKey, resolveKey } from "../config/secrets.ts";
import type { Capability, Period, ProviderSettings } from "../config/sections/search.ts";
import type { Settings } from "../config/settings.ts";
import { messageOf } from "../errors.ts";
import { sha256 } from "../text/hash.ts";
import { isWebUrl } from "../text/url.ts";
import { Failure } from "./failure.ts";
import type { Provider } from "./provider.ts";

const BORROWED_KEY_USD_A_MONTH = 1;

export interface Limits {
  maxCalls?: number;
  maxUsd?: number;
  period: Period;
}

/** A provider as this user has set it up. */
export interface Account {
  provider: Provider;
  name: string;
  settings: Settings;
  config: ProviderSettings;
  /** The table in `providers` that holds its key and address. */
  login: string;
  variables: string[];
  baseUrl?: string;
  hasKey: boolean;
  /** It is on only because a variable is set that was probably meant for another program. */
  isBorrowed: boolean;
  limits: Limits;
  terms: Provider["terms"];
}

/** Where the key for a capability is found. */
function loginOf(
  { name, key }: Provider,
  settings: Settings,
  capability?: Capability,
): Pick<Account, "login" | "variables"> {
  const { separate, sharedWith = name, variables = [] } = key ?? {};
  if (
    capability &&
    separate?.capabilities.includes(capability) &&
    hasKey(settings, separate.login, [separate.variable])
  ) {
    return { login: separate.login, variables: [separate.variable] };
  }
  return { login: settings.providers[name]?.base_url || hasKey(settings, name, []) ? name : sharedWith, variables };
}

export function accountOf(provider: Provider, settings: Settings, capability?: Capability): Account {
  const { name, key, baseUrlVariable } = provider;
  const config = settings.providers[name] ?? {};
  const { login, variables } = loginOf(provider, settings, capability);
  const isConfigured = config.enabled === true || hasKey(settings, name, []);
  const isBorrowed = key?.borrowed === true && !isConfigured;
  const isUnlimited = config.max_usd === undefined && config.max_calls === undefined;
  return {
    provider,
    name,
    settings,
    config,
    login,
    variables,
    baseUrl:
      (baseUrlVariable && process.env[baseUrlVariable]?.trim()) ||
      settings.providers[login]?.base_url ||
      config.base_url,
    hasKey: key !== undefined && hasKey(settings, login, variables),
    isBorrowed,
    limits: {
      maxCalls: config.max_calls,
      maxUsd: isBorrowed && isUnlimited ? BORROWED_KEY_USD_A_MONTH : config.max_usd,
      period: config.period ?? "month",
    },
    terms: config.allow_storing ? undefined : provider.terms,
  };
}

/** All that decides what a provider's commands do, if it has any. */
export function commandSetup({ command, commands, cwd, env }: ProviderSettings): unknown {
  return commands || cwd || env ? [command, commands, cwd, env] : command;
}

/** Whether its calls leave this machine for the vendor's own servers. */
export function usesVendor({ baseUrl, config, provider }: Account): boolean {
  return !baseUrl && !config.command && !config.commands && !provider.local;
}

/** Why the account cannot be used for a capability, if so. `named` means the user or the caller asked for it. */
export function whyUnusable(account: Account, capability: Capability, named: boolean): string | undefined {
  const { provider, name, config, baseUrl } = account;
  if (!provider[capability]) return `It does not offer ${capability}.`;
  if (config.enabled === false) return `It is switched off (providers.${name}.enabled).`;
  if (provider.key && !provider.key.optional && !account.hasKey) return `Set ${provider.key.variables[0]}.`;
  if (baseUrl && !isWebUrl(baseUrl)) return `${provider.baseUrlVariable} must start with http:// or https://.`;
  const chosen = named || config.enabled === true;
  return provider.needs?.({ config, baseUrl, hasKey: account.hasKey, chosen }, capability);
}

export async function apiKeyOf({
  provider: { key },
  login,
  variables,
  settings,
  config,
}: Account): Promise<string | undefined> {
  if (!key) return undefined;
  const written = [config.api_key, ...variables.map((variable) => process.env[variable])].filter(Boolean);
  if (key.shared && written.length > 0 && written.every((value) => value === key.shared)) return key.shared;
  const found = await resolveKey(settings, login, variables).catch((error: unknown) => {
    throw new Failure("bad_key", messageOf(error));
  });
  if (found && /[^ -~]/.test(found)) throw new Failure("bad_key", "The key holds a line break or a stray character.");
  return found ?? key.shared;
}

/** A hash of the key and address, so that correcting either ends a cooldown. Runs no command. */
export function fingerprintOf({ login, variables, settings, config, baseUrl }: Account): string {
  const written = settings.providers[login]?.api_key;
  const names = [`SEARCH_${login.toUpperCase()}_API_KEY`, written ?? "", ...variables];
  const keys = names.map((variable) => process.env[variable]);
  return sha256(JSON.stringify([keys, written, baseUrl, commandSetup(config), config.model])).slice(0, 8);
}
