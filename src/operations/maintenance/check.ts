import { z } from "zod";
import { messageOf } from "../../errors.ts";

export const Check = z.object({ name: z.string(), status: z.enum(["ok", "warning", "problem"]), detail: z.string() });
export type Check = z.infer<typeof Check>;
export type Finding = [Check["status"], string];

/** Runs one check. A thrown error is reported as a "problem". */
export async function check(name: string, run: () => Finding | Promise<Finding>): Promise<Check> {
  try {
    const [status, detail] = await run();
    return { name, status, detail };
  } catch (error) {
    return { name, status: "problem", detail: messageOf(error) };
  }
}
