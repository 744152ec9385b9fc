import { messageOf } from "../../../errors.ts";
import { requiredText, textAt } from "../../json.ts";
import type { Call, Cited, JobState } from "../../provider.ts";
import { jsonOf } from "../../wire.ts";

const ENDED_BADLY = ["failed", "cancelled", "incomplete", "budget_exceeded"];
const REASON_PATHS = ["error.message", "error", "errors.0.message", "incomplete_details.reason", "stopReason"];

/** Polling and cancelling for a vendor whose jobs live under `jobsUrl`. */
export function jobsAt(jobsUrl: string): {
  read(id: string, call: Call, suffix?: string): Promise<unknown>;
  cancel(id: string, call: Call): Promise<unknown>;
} {
  const urlOf = (id: string): string => `${jobsUrl}/${encodeURIComponent(id)}`;
  return {
    read: async (id, call, suffix = "") => jsonOf(await call.send(`${urlOf(id)}${suffix}`)),
    cancel: (id, call) => call.send(`${urlOf(id)}/cancel`, { json: {} }),
  };
}

function outcomeOf(job: unknown, report: (job: unknown) => Cited): JobState {
  try {
    return { state: "done", ...report(job) };
  } catch (error) {
    // Asking again would give the same reply for ever.
    return { state: "failed", reason: `It ended with no report. ${messageOf(error)}` };
  }
}

/** A state that we do not know counts as running: vendors add them, and the job is paid for. */
export function jobStateOf(job: unknown, report: (job: unknown) => Cited, usd?: number): JobState {
  const status = requiredText(job, "status");
  if (status === "completed") return { ...outcomeOf(job, report), usd };
  if (!ENDED_BADLY.includes(status)) return { state: "running" };
  return { state: "failed", reason: textAt(job, ...REASON_PATHS) ?? `It ended as "${status}".`, usd };
}
