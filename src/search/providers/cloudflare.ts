import type { ProviderSettings } from "../../config/sections/search.ts";
import type { Provider } from "../provider.ts";
import { lonePageIn } from "./shared/pages.ts";

function accountId(config: ProviderSettings): string {
  return process.env.CLOUDFLARE_ACCOUNT_ID?.trim() || config.account_id || "";
}

export const cloudflare: Provider = {
  name: "cloudflare",
  tier: "free",
  key: { variables: ["CLOUDFLARE_API_TOKEN"] },
  // The free plan's limit.
  rps: 0.1,
  needs: ({ config }) => (accountId(config) ? undefined : "Set CLOUDFLARE_ACCOUNT_ID."),
  classify: ({ status }) => (status === 422 ? "page_failed" : undefined),
  contents: {
    timeoutS: 60,
    async run({ url }, call) {
      const account = `https://api.cloudflare.com/client/v4/accounts/${encodeURIComponent(accountId(call.config))}`;
      const defaults = { gotoOptions: { waitUntil: "networkidle2", timeout: 45_000 } };
      return lonePageIn(await call.post(`${account}/browser-rendering/markdown`, { url }, defaults), "result");
    },
  },
};
