import { z } from "zod";
import type { Page } from "../read/read-page.ts";
import { Structure } from "../text/structure.ts";

export const StepTrace = z.object({
  step: z.string(),
  status: z.enum(["ok", "blocked", "failed", "skipped"]),
  reason: z.string().optional(),
  ms: z.int(),
});
export type StepTrace = z.infer<typeof StepTrace>;

/** JSON writes a typed array as an object whose keys count up. */
const WordBoxes = z.union([
  z.instanceof(Uint32Array),
  z.record(z.string(), z.int()).transform((numbers) => Uint32Array.from(Object.values(numbers))),
]);

const PageData: z.ZodType<Page> = z.object({
  format: z.custom<Page["format"]>((format) => typeof format === "string"),
  title: z.string(),
  author: z.string().optional(),
  publisher: z.string().optional(),
  structure: Structure.optional(),
  date: z.string().optional(),
  language: z.string().optional(),
  text: z.string(),
  markdown: z.string(),
  pages: z.array(z.int()).optional(),
  wordBoxes: z.array(WordBoxes).optional(),
  links: z.array(z.object({ url: z.string(), text: z.string() })),
  warnings: z.array(z.string()),
});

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
