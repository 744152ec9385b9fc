import { z } from "zod";
import { Verification, verify as verifyBoard } from "../../board/verify.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

export const verify = defineOperation({
  name: "verify",
  summary: "Check every hash and quote, with no key or network.",
  group: "look",
  tool: "query",
  readOnly: true,
  input: z.strictObject({}),
  output: Verification,
  cli: { positional: ["board"] },
  run: async (context) => verifyBoard(await context.board(), context),
  render({ ok, checked, problems }) {
    if (ok) return `All is well: ${plural(checked, "check")} of hashes, quotes and memos passed.`;
    const lines = problems.slice(0, 100).map(({ subject, problem }) => `${subject}: ${problem}`);
    return [...lines, `${plural(problems.length, "problem")} in ${plural(checked, "check")}.`].join("\n");
  },
  failed: ({ ok }) => !ok,
});
