import type { Settings } from "../config/settings.ts";
import { accountOf } from "./account.ts";
import type { Provider } from "./provider.ts";
import { PROVIDERS } from "./registry.ts";
import type { Hit } from "./results.ts";

/** The terms of use that apply to a hit, one entry for each of its providers. */
export function termsOn(hit: Hit, settings: Settings): Provider["terms"][] {
  return PROVIDERS.filter(({ name }) => hit.providers.includes(name)).map((provider) => {
    return provider.local ? "show_only" : accountOf(provider, settings).terms;
  });
}
