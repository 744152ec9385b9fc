import { z } from "zod";
import { PageData } from "../read/page-data.ts";

export const StepTrace = z.object({
  step: z.string(),
  status: z.enum(["ok", "blocked", "failed", "skipped"]),
  reason: z.string().optional(),
  ms: z.int(),
});
export type StepTrace = z.infer<typeof StepTrace>;

/** A fetched page, and how it was fetched. */
export const Fetched = z.object({
  status: z.literal("ok"),
  url: z.string(),
  page: PageData,
  via: z.string(),
  contentType: z.string().optional(),
  finalUrl: z.string().optional(),
  snapshotUrl: z.string().optional(),
  snapshotAt: z.string().optional(),
  notes: z.array(z.string()),
  steps: z.array(StepTrace),
});
export type Fetched = z.infer<typeof Fetched>;

export const Missed = z.object({
  status: z.enum(["blocked", "failed"]),
  url: z.string(),
  reason: z.string(),
  /** Absent when waiting will not help. */
  retryAfterMs: z.number().optional(),
  notes: z.array(z.string()),
  steps: z.array(StepTrace),
});
export type Missed = z.infer<typeof Missed>;

const Bytes = z.codec(
  z.string(),
  z.custom<Uint8Array>((value) => value instanceof Uint8Array),
  { decode: (text) => Buffer.from(text, "base64"), encode: (bytes) => Buffer.from(bytes).toString("base64") },
);

/**
 * The result of fetching one URL. `FetchOutcome.encode` turns it into plain JSON, and `FetchOutcome.parse` reverses
 * that.
 */
export const FetchOutcome = z.discriminatedUnion("status", [Fetched.extend({ bytes: Bytes }), Missed]);
export type FetchOutcome = z.output<typeof FetchOutcome>;
