import type { z } from "zod";
import { describeIssues } from "../text/validate.ts";

/** Parses a reply's JSON, even inside a code fence or prose. Returns an error message if it cannot. */
export function parseJsonReply<Reply extends object>(reply: unknown, schema: z.ZodType<Reply>): Reply | string {
  let json = reply;
  if (typeof reply === "string") {
    try {
      json = JSON.parse(reply.slice(Math.max(0, reply.indexOf("{")), reply.lastIndexOf("}") + 1));
    } catch {
      return "The reply is not valid JSON.";
    }
  }
  const parsed = schema.safeParse(json);
  return parsed.success ? parsed.data : `The reply has the wrong shape: ${describeIssues(parsed.error)}.`;
}
