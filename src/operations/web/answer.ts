import { z } from "zod";
import { Answer, answerAll } from "../../search/ask/answer.ts";
import { nativeHelp } from "../../search/native/describe.ts";
import { MAX_QUERIES, Query, routingFields } from "../../search/options.ts";
import { usdOf } from "../../search/results.ts";
import { dollars } from "../../text/printable.ts";
import { maxUsdField } from "../fields.ts";
import { defineOperation } from "../operation.ts";
import { renderAnswer } from "./ask-text.ts";
import { searchContextOf } from "./search-context.ts";
import { MAX_RENDERED_CHARS } from "./search-text.ts";

export const askFields = {
  queue: z.boolean().optional().describe("Put the cited pages in the board's fetch queue."),
  ...routingFields,
  maxUsd: maxUsdField,
};

/** Detects an unquoted question that the shell split into words, each of which would be a paid query. */
function isSplitSentence(queries: string[]): boolean {
  return queries.length > 1 && queries.every((query) => /^[!-~]+$/.test(query));
}

export const answer = defineOperation({
  name: "answer",
  summary: "Get cited answers from a provider that writes them. Its prose is never evidence.",
  group: "web",
  tool: "ask",
  input: z.strictObject({
    queries: z
      .array(Query)
      .min(1)
      .max(MAX_QUERIES)
      .refine((queries) => !isSplitSentence(queries), "each is a single word. Put a question in quotation marks")
      .describe("Up to 10 questions."),
    ...askFields,
  }),
  output: z.object({ answers: z.array(Answer), usd: z.number() }),
  cli: { positional: ["queries"], flags: { providers: "provider" } },
  moreHelp: () => nativeHelp("answer"),
  async run(context, { queries, maxUsd, ...options }) {
    const answers = await answerAll(queries, options, await searchContextOf(context, maxUsd));
    return { answers, usd: usdOf(answers.flatMap(({ traces }) => traces)) };
  },
  render({ answers, usd }) {
    const sections = answers.map((each, index) => {
      const repeats = each.error !== undefined && each.error === answers[index - 1]?.error;
      return renderAnswer(repeats ? { ...each, error: "The same." } : each, MAX_RENDERED_CHARS / answers.length);
    });
    return [...sections, `Cost: ${dollars(usd)}.`].join("\n\n");
  },
  failed: ({ answers }) => answers.every(({ error }) => error),
});
