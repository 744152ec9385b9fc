import type { ExtensionContext } from "@earendil-works/pi-coding-agent";
import { homePath } from "../../../config/home.ts";
import { rememberSecret } from "../../../config/secrets.ts";
import { loadSettings } from "../../../config/settings.ts";
import { CorkboardError } from "../../../errors.ts";
import type { Operation } from "../../../operations/operation.ts";
import { runOperation } from "../../../operations/run.ts";
import { providersBalance, providersTest } from "../../../operations/web/providers.ts";
import { statusLines } from "../../../operations/web/providers-text.ts";
import type { Provider } from "../../../search/provider.ts";
import { PROVIDERS } from "../../../search/registry.ts";
import { statusOf } from "../../../search/status.ts";
import { askNumber, askSecret, askText, type Choices, menu } from "./dialogs.ts";
import { type SettingValue, saveSetting } from "./user-config.ts";

/** Settings other than a key that some providers need. */
const OTHER_SETTINGS: Record<string, Record<string, string>> = {
  searxng: { base_url: "Address" },
  crawl4ai: { base_url: "Address" },
  cloudflare: { account_id: "Account id" },
  custom: { command: "Command" },
  claude: { model: "Model" },
  openai: { model: "Model" },
  gemini: { model: "Model" },
};

function save({ name }: Provider, key: string, value: SettingValue): void {
  saveSetting(["providers", name, key], value);
}

/** Runs as the user, outside any board: these are their own settings. */
async function runAndShow(ctx: ExtensionContext, operation: Operation, input: object): Promise<void> {
  const { text, failed } = await runOperation(operation, input, { caller: "person", cwd: homePath() });
  ctx.ui.notify(text, failed ? "error" : "info");
}

function keyChoices(ctx: ExtensionContext, provider: Provider, variables: string[]): Choices {
  const saveKey = (value: string | undefined): void => {
    save(provider, "api_key", value);
    const winner = [`SEARCH_${provider.name.toUpperCase()}_API_KEY`, ...variables].find((name) => process.env[name]);
    if (winner && winner !== value) ctx.ui.notify(`Saved, but ${winner} is set, and it comes first.`, "warning");
    else ctx.ui.notify(`Saved in ${homePath("config.toml")}.`, "info");
  };
  const saveSource = (text: string | undefined): void => {
    if (text === undefined || /^(!.+|\$?[A-Z][A-Z0-9]*(_[A-Z0-9]+)+)$/.test(text)) saveKey(text?.replace(/^\$/, ""));
    else throw new CorkboardError("invalid_input", "Not saved: expected a name such as MY_KEY, or ! and a command.");
  };
  return {
    async "Paste a key"() {
      const key = await askSecret(ctx, `The key for ${provider.name}`);
      if (key) saveKey(rememberSecret(key));
    },
    "Take the key from a variable or command": () =>
      askText(ctx, "A variable's name, or !command (blank removes the saved key)", saveSource),
  };
}

function providerMenu(ctx: ExtensionContext, provider: Provider): Promise<void> {
  const { name, key, terms, unit = "calls" } = provider;
  const others = Object.entries(OTHER_SETTINGS[name] ?? {}).map(([setting, label]) => {
    return [label, () => askText(ctx, `${label} (blank for none)`, (text) => save(provider, setting, text))];
  });
  return menu(ctx, () => {
    const settings = loadSettings();
    const status = statusOf(provider, settings);
    const { enabled, allow_storing: mayStore, period } = settings.providers[name] ?? {};
    const isOn = enabled ?? status.state !== "not_set_up";
    const choices: Choices = {
      ...(key && keyChoices(ctx, provider, key.variables)),
      ...Object.fromEntries(others),
      "Test it (one real call)": () => runAndShow(ctx, providersTest, { provider: name }),
      // Re-enabling removes the setting, since `enabled = true` would lift the budget on another program's key.
      [isOn ? "Switch it off" : "Switch it on"]: () => save(provider, "enabled", enabled === false ? undefined : !isOn),
      "Limit its calls": () => askNumber(ctx, "The most calls", (calls) => save(provider, "max_calls", calls)),
      "Limit its dollars": () => askNumber(ctx, "The most dollars", (usd) => save(provider, "max_usd", usd)),
      [period === "life" ? "Count limits by the month" : "Count limits for life"]: () =>
        save(provider, "period", period === "life" ? undefined : "life"),
      "Set its balance": () =>
        askNumber(ctx, `How many ${unit} are left`, (units) =>
          runAndShow(ctx, providersBalance, { provider: name, units, clear: units === undefined }),
        ),
      ...(terms && {
        [`My plan ${mayStore ? "does not allow" : "allows"} storing its results`]: () =>
          save(provider, "allow_storing", !mayStore || undefined),
      }),
    };
    return { title: statusLines([status]).join("\n"), choices };
  });
}

export function providersMenu(ctx: ExtensionContext): Promise<void> {
  // Those that take a key or an address come first, since they are what there is to set up.
  const needsSetup = ({ name, key }: Provider): number => Number((key && !key.optional) || name in OTHER_SETTINGS);
  const listed = PROVIDERS.toSorted((a, b) => needsSetup(b) - needsSetup(a));
  return menu(ctx, () => {
    const settings = loadSettings();
    const entries = listed.map((provider) => {
      const { state, tier } = statusOf(provider, settings);
      return [`${provider.name} (${tier}): ${state.replaceAll("_", " ")}`, () => providerMenu(ctx, provider)];
    });
    return { title: "Providers", choices: Object.fromEntries(entries) };
  });
}
