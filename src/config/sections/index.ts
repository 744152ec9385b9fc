import { z } from "zod";
import { budget, llm, privacy, schemas, tools } from "./board.ts";
import { fetch, fetchRateLimits, network } from "./fetch.ts";
import { marked } from "./marks.ts";
import { queue } from "./queue.ts";
import { providers, search, searchRateLimits } from "./search.ts";

/** Every key of config.toml. */
export const SettingsFile = z.strictObject({
  schemas: schemas.prefault({}),
  llm: llm.prefault({}),
  budget: budget.prefault({}),
  rate_limits: z.strictObject({ ...fetchRateLimits, ...searchRateLimits }).prefault({}),
  search: search.prefault({}),
  fetch: fetch.prefault({}),
  tools: tools.prefault({}),
  providers: marked("privileged", providers.prefault({})),
  network: marked("privileged", network.prefault({})),
  privacy: marked("privileged", privacy.prefault({})),
  queue: marked("privileged", queue.prefault({})),
});
