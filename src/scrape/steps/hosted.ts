import type { Settings } from "../../config/settings.ts";
import { codeOf, messageOf } from "../../errors.ts";
import { hostedReaders, readHosted } from "../../search/contents.ts";
import { Skipped, type Step, textReply } from "../step.ts";
import { requireShareable } from "./outside.ts";

/** A step for each hosted reader that the user has set up. It is told the address, and nothing else. */
export function hostedSteps(settings: Settings): Step[] {
  return hostedReaders(settings).map((provider) => ({
    name: `reader:${provider}`,
    setting: "readers",
    remedy: "reader",
    async *get(job) {
      await requireShareable(job);
      const { signal, board, budget, callBudget } = job;
      const scope = { settings, signal, board, budget, callBudget };
      const { url, markdown, title } = await readHosted(provider, job.url, scope).catch((error: unknown) => {
        throw codeOf(error) === "budget_exceeded" ? new Skipped(messageOf(error), { hint: true }) : error;
      });
      yield { ...textReply(url, markdown, "text/markdown"), facts: { title } };
    },
  }));
}
