import type { z } from "zod";
import { TimeCounts, TimeOptions, timeCounts, timeLine } from "../../board/query/time.ts";
import type { Operation } from "../operation.ts";

/** Lets a question take `asOf`, which it must pass on, and makes its answer say what that left out. */
export function withTime(operation: Operation): Operation {
  return {
    ...operation,
    input: operation.input.extend(TimeOptions.shape),
    output: (operation.output as z.ZodObject).extend({ time: TimeCounts.optional().describe("With `asOf`.") }),
    async run(context, input) {
      const output = (await operation.run(context, input)) as object;
      const time = timeCounts(await context.board(), { ...input, includePrivate: context.includePrivate });
      return { ...output, ...(time && { time }) };
    },
    render(output, input) {
      const { time } = output as { time?: TimeCounts };
      return [operation.render(output, input), ...(time ? [timeLine(input, time)] : [])].join("\n");
    },
  };
}

/** The time options among an operation's input. */
export function timeOptionsIn(input: object): TimeOptions {
  return TimeOptions.parse(input);
}
