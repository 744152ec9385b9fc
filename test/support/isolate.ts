import * as fc from "fast-check";
import { afterAll, afterEach, beforeEach, vi } from "vitest";
import { removeScratchFolders, scratchFolder } from "./scratch.ts";

// A developer's own keys, proxy and settings must not reach a test.
for (const name of Object.keys(process.env)) {
  if (/_API_KEY$|_TOKEN$|_PROXY$|^(CORKBOARD|ANTHROPIC|OPENAI|SEARXNG|CLOUDFLARE|CRAWL4AI)_/i.test(name))
    delete process.env[name];
}
process.env.CORKBOARD_OFFLINE = "1";
process.env.CORKBOARD_HOME = scratchFolder();
fc.configureGlobal({ seed: 1816 });

beforeEach(() => {
  vi.stubEnv("CORKBOARD_HOME", scratchFolder());
});
afterEach(() => {
  vi.unstubAllEnvs();
});
afterAll(removeScratchFolders);
