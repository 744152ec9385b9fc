import type { Settings } from "../../config/settings.ts";
import { hostedReaders, readHosted } from "../../search/contents.ts";
import { requireShareable } from "./outside.ts";
import { markdownReply, type Step } from "./step.ts";

/** A step for each hosted reader that the user has set up. It is told the address, and nothing else. */
export function hostedSteps(settings: Settings): Step[] {
  return hostedReaders(settings).map((provider) => ({
    name: `reader:${provider}`,
    setting: "readers",
    remedy: "reader",
    async *get(job) {
      await requireShareable(job);
      const { signal, board, budget, purse } = job;
      const { url, markdown, title } = await readHosted(provider, job.url, { settings, signal, board, budget, purse });
      yield { ...markdownReply(url, markdown), facts: { title } };
    },
  }));
}
