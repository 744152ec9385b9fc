import { z } from "zod";
import { marked } from "./marks.ts";

export const network = z.strictObject({
  allow: z
    .array(z.string())
    .default([])
    .describe('Private hosts or ranges that pages may come from, such as "wiki.lan", "*.corp" or "10.0.0.0/8".'),
});

const OptionalStep = z.enum(["sites", "impit", "browser", "readers", "wayback"]);
export type OptionalStep = z.infer<typeof OptionalStep>;

export const fetch = z.strictObject({
  timeout_s: z.number().positive().max(3600).default(30).describe("How long each step may take over one page."),
  max_mib: marked("cap", z.number().positive().max(256).default(64).describe("The largest page, after unpacking.")),
  concurrency: z.int().min(1).max(64).default(16).describe("Pages in hand at once, over all sites."),
  robots: marked("privileged", z.boolean().default(true).describe("Honour robots.txt when working the queue.")),
  skip_steps: marked(
    "privileged",
    z.array(OptionalStep).default([]).describe("Steps of the fetch chain to leave out."),
  ),
  browser_path: marked(
    "privileged",
    z.string().optional().describe("Chrome, Chromium or Edge, if it is not in one of the usual places."),
  ),
  prompt_model: z.string().min(1).optional().describe("The model that answers a `prompt` about a page."),
  prompt_thinking: z
    .enum(["off", "minimal", "low", "medium", "high", "xhigh"])
    .optional()
    .describe("That model's thinking level."),
});

export const fetchRateLimits = {
  requests_rps: z.number().positive().default(10).describe("Pages started a second, over all sites."),
  per_site_request_wait_s: z.number().nonnegative().default(10).describe("The wait between a site's queued pages."),
};
