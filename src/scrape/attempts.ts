import { redact } from "../config/secrets.ts";
import { codeOf } from "../errors.ts";
import { cancelled } from "../net/abort.ts";
import { sourceUrl } from "../text/url.ts";
import type { PageHooks } from "./hooks.ts";
import { type Accepted, judge } from "./judge.ts";
import type { FetchOutcome, StepTrace } from "./outcome.ts";
import { POLICIES, type Problem, problemOf } from "./problem.ts";
import { type PageFetch, Skipped, type Step } from "./step.ts";

export interface SuccessfulAttempt extends Accepted {
  step: Step;
}

export interface FailedAttempt {
  /** Absent when the step was skipped. */
  problem?: Problem;
  /** True if a reply arrived and the problem is in it; false if the request itself failed. */
  answered?: boolean;
}

function withoutWww(url: string): string {
  return new URL(url).host.replace(/^www\./, "");
}

/** Records each step tried for one page, and builds the final outcome. */
export class Attempts {
  readonly #url: string;
  readonly #hooks: PageHooks;
  readonly #onStep: (step: Step) => void;
  readonly #steps: StepTrace[] = [];
  readonly #hints: string[] = [];

  constructor(url: string, hooks: PageHooks, onStep: (step: Step) => void) {
    this.#url = url;
    this.#hooks = hooks;
    this.#onStep = onStep;
  }

  /** Tries a step, and notes how it went. Throws only when cancelled. */
  async tryStep(step: Step, pageFetch: PageFetch): Promise<SuccessfulAttempt | FailedAttempt> {
    const start = performance.now();
    const trace = (status: StepTrace["status"], reason?: string): void => {
      this.#steps.push({
        step: step.name,
        status,
        reason: reason && redact(reason),
        ms: Math.round(performance.now() - start),
      });
    };
    let failure: FailedAttempt = {};
    try {
      this.#onStep(step);
      for await (const retrieved of step.get(pageFetch)) {
        const verdict = await judge(retrieved, pageFetch, this.#hooks);
        if ("page" in verdict) {
          trace("ok");
          return { ...verdict, step };
        }
        failure = { problem: verdict, answered: true };
      }
    } catch (error) {
      if (pageFetch.signal?.aborted) throw cancelled();
      if (error instanceof Skipped) {
        if (error.hint) this.#hints.push(error.message);
        trace("skipped", error.message);
        return {};
      }
      failure = { problem: problemOf(error), answered: ["too_large", "unreadable"].includes(codeOf(error) ?? "") };
    }
    trace(failure.problem ? POLICIES[failure.problem.kind].status : "skipped", failure.problem?.reason);
    return failure;
  }

  hint(text: string): void {
    this.#hints.push(text);
  }

  succeeded({ retrieved, page, step, hooked, paid }: SuccessfulAttempt, after?: Problem): FetchOutcome {
    const { snapshot, note } = retrieved;
    const reached = sourceUrl(retrieved.url);
    const finalUrl = reached === this.#url || snapshot ? undefined : reached;
    const notes = [
      note,
      snapshot && `This is an archived copy from ${snapshot.at?.slice(0, 10) ?? "an unknown date"}: ${snapshot.url}`,
      after && `The live page: ${after.reason}`,
      step.direct &&
        finalUrl &&
        withoutWww(finalUrl) !== withoutWww(this.#url) &&
        `Redirected to another host: ${finalUrl}`,
      paid && "The site marks this page as paid, so the text may be only its start.",
      ...page.warnings,
      ...this.#hooks.notes,
    ];
    return {
      status: "ok",
      url: this.#url,
      page,
      bytes: retrieved.body,
      via: hooked ? `${step.name}+hook` : step.name,
      contentType: retrieved.headers.get("content-type") ?? undefined,
      finalUrl,
      snapshotUrl: snapshot?.url,
      snapshotAt: snapshot?.at,
      notes: [...new Set(notes.filter((line) => typeof line === "string"))].filter(Boolean),
      steps: this.#steps,
    };
  }

  /** `mayRetry` marks the failure as worth retrying even if the problem itself is permanent. */
  failed(problem: Problem, mayRetry = false): FetchOutcome {
    const { status, transient } = POLICIES[problem.kind];
    return {
      status,
      url: this.#url,
      reason: redact([problem.reason, ...new Set(this.#hints)].join(" ")),
      retryAfterMs: transient || mayRetry ? (problem.retryAfterMs ?? 0) : undefined,
      notes: [...new Set(this.#hooks.notes)],
      steps: this.#steps,
    };
  }
}
