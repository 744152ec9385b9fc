import { z } from "zod";

export const Meta = z.record(z.string(), z.unknown());
export type Meta = z.infer<typeof Meta>;

export const Node = z.object({
  nodeId: z.string(),
  name: z.string(),
  aliases: z.array(z.string()),
  meta: Meta,
  qid: z.string().optional().describe("Its item in Wikidata."),
  private: z.boolean(),
});
/** An entity on the board, such as a person or an organisation. */
export type Node = z.infer<typeof Node>;

export const FodderSummary = z.object({
  fodderId: z.string(),
  url: z.string(),
  version: z.int(),
  title: z.string(),
  status: z.enum(["pending", "ok", "blocked", "failed"]),
  reason: z.string().optional().describe("Why it is blocked or failed."),
  sha256: z.string().optional().describe("Of the raw bytes, which are in blobs/."),
  textSha256: z.string().optional(),
  fetchedAt: z.string().optional(),
  via: z.string().optional().describe("How the text was got."),
  targetNodeIds: z.array(z.string()),
  private: z.boolean(),
  author: z.string().optional(),
  publishedAt: z.string().optional(),
  publisher: z.string().optional(),
  licence: z.string().optional().describe("The terms of the register that it came from."),
  language: z.string().optional(),
  finalUrl: z.string().optional().describe("Where redirects led, if elsewhere."),
  snapshotUrl: z.string().optional(),
  snapshotAt: z.string().optional(),
  pageStarts: z.array(z.int()).optional().describe("The offset in the text at which each page starts."),
});
export type FodderSummary = z.infer<typeof FodderSummary>;

/** A source. `text` is empty until its status is "ok", and never changes after that. */
export type Fodder = FodderSummary & { text: string };

/** Always `fodder.text.slice(start, end) === quote`. */
export const Evidence = z.object({
  fodderId: z.string(),
  start: z.int(),
  end: z.int(),
  quote: z.string(),
  location: z.string().optional().describe("Where a reader finds it: page, chapter or heading, line, row or time."),
  context: z.boolean().optional().describe("It only shows who is meant in the claim's other quotes."),
  ocr: z.boolean().optional().describe("Its words were read from an image, and may be misread."),
  superseded: z.boolean().optional().describe("The source has a newer version that lacks it."),
});
/** A quote and its position in a source. */
export type Evidence = z.infer<typeof Evidence>;

export const Stance = z.enum(["stated", "alleged", "denied"]);
export type Stance = z.infer<typeof Stance>;

export const ReviewState = z.enum(["unreviewed", "accepted", "rejected"]);
export type ReviewState = z.infer<typeof ReviewState>;

export const MemoStatement = z.object({
  statementId: z.string(),
  fodderId: z.string().optional(),
  meta: Meta,
  evidence: z.array(Evidence),
  madeBy: z.string(),
  review: ReviewState,
  doubt: z.string().optional().describe("Why a second reading found that its quotes do not bear it out."),
});
/** What one source says, in one place. */
export type MemoStatement = z.infer<typeof MemoStatement>;

export const Memo = z.object({
  memoId: z.string(),
  targetNodeIds: z.array(z.string()),
  meta: Meta,
  disputed: z.array(z.string()).optional().describe("Dates of a once-only fact on which its sources disagree."),
  stance: Stance,
  symmetric: z.boolean().describe("Whether the order of the targets means nothing."),
  lead: z.boolean().describe("The targets are only named together: a lead, not a claim."),
  grouping: z.enum(["tie", "event", "once"]).describe("A lasting tie, one event, or a fact that holds only once."),
  fodderIds: z.array(z.string()),
  evidence: z.array(Evidence).describe("Empty for an unsourced memo, which only a hand can add."),
  statements: z.array(MemoStatement).describe("Each with its own fields and quotes. Empty for a lead."),
  statementCount: z
    .int()
    .optional()
    .describe("Only where `fodderIds`, `evidence` and `statements` are cut short. `statements` lists them all."),
  sourceCount: z.int().describe("Independent sources: copies of one text count once."),
  madeBy: z.string().describe('"person", "agent", "co-mention", "model:ID", or the reader of a record.'),
  review: z.object({
    state: ReviewState,
    by: z.string().optional(),
    note: z.string().optional(),
    at: z.string().optional(),
    unreviewed: z.int().optional().describe("How many statements the verdict does not cover, as they came later."),
  }),
  doubt: z.string().optional().describe("Why `check` doubts one of its statements."),
  createdAt: z.string(),
});
/** A claim or lead about one or more nodes, with the quotes that support it. */
export type Memo = z.infer<typeof Memo>;

export const Candidate = z.object({
  candidateId: z.string(),
  name: z.string(),
  kind: z.string().optional(),
  mentionCount: z.int(),
  claimCount: z.int().describe("The statements held for it, which become memos when it is promoted."),
  status: z.enum(["open", "promoted", "rejected"]),
});
/** A name that has been proposed as a node. */
export type Candidate = z.infer<typeof Candidate>;

/** Who did something by hand. */
export type Actor = "person" | "agent";

/** SQL's null is an absent field in a record. */
export function withoutNulls<Row extends object>(row: Row): { [Key in keyof Row]: Exclude<Row[Key], null> } {
  const entries = Object.entries(row).filter(([, value]) => value !== null && value !== undefined);
  return Object.fromEntries(entries) as { [Key in keyof Row]: Exclude<Row[Key], null> };
}
