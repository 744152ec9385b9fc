import { z } from "zod";

export const network = z.strictObject({
  allow: z.array(z.string()).default([]).describe("Private hosts or ranges that pages may come from."),
});

export const fetch = z.strictObject({});

export const fetchRateLimits = {
  requests_rps: z.number().positive().default(10).describe("Page requests a second, over all sites."),
  per_site_request_wait_s: z.number().nonnegative().default(10).describe("The wait between a site's queued pages."),
};
