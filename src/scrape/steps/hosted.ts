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
    async *get(pageFetch) {
      await requireShareable(pageFetch);
      const { signal, board, budget, callBudget } = pageFetch;
      const searchContext = { settings, signal, board, budget, callBudget };
      const { url, markdown, title } = await readHosted(provider, pageFetch.url, searchContext).catch(
        (error: unknown) => {
          throw codeOf(error) === "budget_exceeded" ? new Skipped(messageOf(error), { hint: true }) : error;
        },
      );
      yield { ...textReply(url, markdown, "text/markdown"), facts: { title } };
    },
  }));
}
