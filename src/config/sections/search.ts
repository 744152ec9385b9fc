import { z } from "zod";

export const search = z.strictObject({
  providers: z.array(z.string()).optional().describe("Only these providers, in this order."),
});

const provider = z.strictObject({
  api_key: z.string().optional().describe('A variable\'s name, "!command", or the key itself.'),
  base_url: z.url().optional().describe("Replaces the scheme, host and port."),
});

export const providers = z.record(z.string(), provider);

export const searchRateLimits = {
  serper_rps: z.number().positive().optional().describe("Requests a second to that provider."),
};
