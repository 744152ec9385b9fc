import type { ExtensionContext } from "@earendil-works/pi-coding-agent";
import { homePath } from "../../../config/home.ts";
import { Capability } from "../../../config/sections/search.ts";
import { loadSettings } from "../../../config/settings.ts";
import { CorkboardError } from "../../../errors.ts";
import { canAsk } from "../../../search/ask/route.ts";
import { PROVIDERS } from "../../../search/registry.ts";
import { orderSetting } from "../../../search/route.ts";
import { ordersOf } from "../../../search/status.ts";
import { dollars, oneLine } from "../../../text/printable.ts";
import { askNumber, askText, menu } from "./dialogs.ts";
import { offerLauncher } from "./launcher.ts";
import { providersMenu } from "./provider-menu.ts";
import { saveSetting } from "./user-config.ts";

function saveOrder(capability: Capability, typed: string | undefined): void {
  const names = typed?.toLowerCase().match(/[^\s,;>"'[\]]+/g) ?? undefined;
  const unfit = PROVIDERS.find((provider) => names?.includes(provider.name) && !provider[capability]);
  if (unfit) throw new CorkboardError("invalid_input", `Not saved: ${unfit.name} does not offer ${capability}.`);
  saveSetting(["search", orderSetting(capability)], names);
}

function orderMenu(ctx: ExtensionContext): Promise<void> {
  return menu(ctx, () => {
    const settings = loadSettings();
    const orders = ordersOf(settings);
    const entries = Capability.options.map((capability) => {
      const own = settings.search[orderSetting(capability)];
      const label = `${capability}${own ? "" : " (automatic)"}: ${(own ?? orders[capability]).join(", ") || "nobody"}`;
      const question = `The only providers to ask for ${capability}, in order (blank for automatic)`;
      return [oneLine(label, 100), () => askText(ctx, question, (text) => saveOrder(capability, text))];
    });
    return { title: "Who is asked, and in what order", choices: Object.fromEntries(entries) };
  });
}

function limitsMenu(ctx: ExtensionContext): Promise<void> {
  return menu(ctx, () => {
    const { max_usd: cap } = loadSettings().budget;
    const choices = {
      [`The most that any one board may spend: ${cap === undefined ? "its own cap" : dollars(cap)}`]: () =>
        askNumber(ctx, "Dollars", (usd) => saveSetting(["budget", "max_usd"], usd)),
      "A provider's calls, dollars or balance": () => providersMenu(ctx),
    };
    return { title: "Limits", choices };
  });
}

function toolsMenu(ctx: ExtensionContext, tools: string[]): Promise<void> {
  return menu(ctx, () => {
    const settings = loadSettings();
    const { disabled } = settings.tools;
    const entries = tools.map((name) => {
      const isOff = disabled.includes(name);
      const state = isOff ? "off" : name === "corkboard_ask" && !canAsk(settings) ? "on, once it has a provider" : "on";
      const next = isOff ? disabled.filter((other) => other !== name) : [...disabled, name];
      return [`${name}: ${state}`, () => saveSetting(["tools", "disabled"], next)];
    });
    return { title: "Tools: pick one to switch it", choices: Object.fromEntries(entries) };
  });
}

/** /corkboard-setup. It writes only the user's own settings, and nothing typed in it reaches the model. */
export async function runSetup(ctx: ExtensionContext, tools: string[]): Promise<void> {
  const file = homePath("config.toml");
  if (!ctx.hasUI) throw new CorkboardError("invalid_input", `This menu needs pi's interactive mode. Or edit ${file}.`);
  const choices = {
    "Providers and keys": () => providersMenu(ctx),
    "Order of providers": () => orderMenu(ctx),
    Limits: () => limitsMenu(ctx),
    "Tools on or off": () => toolsMenu(ctx, tools),
    "Command-line launcher": () => offerLauncher(ctx),
  };
  await menu(ctx, () => ({ title: `corkboard setup (saved in ${file})`, choices }), "Done");
}
