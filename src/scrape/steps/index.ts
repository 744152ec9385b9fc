import type { Settings } from "../../config/settings.ts";
import type { Step } from "../step.ts";
import { archiveToday, type CaptchaStrategy } from "./archive-today.ts";
import { browser } from "./browser.ts";
import { hostedSteps } from "./hosted.ts";
import { http, impit } from "./http.ts";
import { siteSteps } from "./sites/index.ts";
import { wayback } from "./wayback.ts";

/** The steps for one batch, by the part that they play. Each list is tried in order. */
export interface FetchPlan {
  /** Cleaner sources than the page itself, for the addresses that have one. */
  sites(url: string): Step[];
  live: Step[];
  copies(url: string): Step[];
}

export function fullPlan(settings: Settings, options: { archiveToday?: boolean } = {}): FetchPlan {
  const enabled = (steps: Step[]): Step[] => {
    return steps.filter(({ setting }) => !setting || !settings.fetch.skip_steps.includes(setting));
  };
  const archives = [wayback(), ...(options.archiveToday ? [archiveToday("fail_fast")] : [])];
  return {
    sites: (url) => enabled(siteSteps(url, "source")),
    live: enabled([http, impit, browser, ...hostedSteps(settings)]),
    copies: (url) => enabled([...archives, ...siteSteps(url, "lastResort")]),
  };
}

export function archivePlan(captchaStrategy: CaptchaStrategy): FetchPlan {
  const archives = [wayback(), archiveToday(captchaStrategy)];
  return { sites: () => [], live: [], copies: () => archives };
}
