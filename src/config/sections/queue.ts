import { z } from "zod";

function isRedisUrl(text: string): boolean {
  return /^rediss?:\/\/[^/?#]+(\/\d*)?$/.test(text) && URL.canParse(text) && !/%(?![\da-f]{2})/i.test(text);
}

export const queue = z.strictObject({
  redis_url: z
    .string()
    .trim()
    .refine(isRedisUrl, "expected redis://[USER:PASSWORD@]HOST[:PORT][/DB] or rediss://…, the password percent-encoded")
    .optional()
    .describe("With it set, `scrape` and `ingest` hand their work to `corkboard worker` processes."),
  wait_s: z.number().positive().default(30).describe("How long they wait when Redis or every worker is gone."),
  send_private: z.boolean().default(false).describe("Lets `ingest` send private documents through Redis to workers."),
});
