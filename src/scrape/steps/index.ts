import type { Settings } from "../../config/settings.ts";
import { archiveToday, type CaptchaStrategy } from "./archive-today.ts";
import { browser } from "./browser.ts";
import { hostedSteps } from "./hosted.ts";
import { http, impit } from "./http.ts";
import type { Step } from "./step.ts";
import { wayback } from "./wayback.ts";

/** The steps for one batch, by the part that they play. Each list is tried in order. */
export interface Plan {
  /** Cleaner sources than the page itself, for the addresses that have one. */
  sites(url: string): Step[];
  live: Step[];
  copies(url: string): Step[];
}

export function fullPlan(settings: Settings): Plan {
  const enabled = (steps: Step[]): Step[] => {
    return steps.filter(({ setting }) => !setting || !settings.fetch.skip_steps.includes(setting));
  };
  const archive = wayback();
  return {
    sites: () => [],
    live: enabled([http, impit, browser, ...hostedSteps(settings)]),
    copies: () => enabled([archive]),
  };
}

export function archivePlan(captchaStrategy: CaptchaStrategy): Plan {
  const archives = [wayback(), archiveToday(captchaStrategy)];
  return { sites: () => [], live: [], copies: () => archives };
}
