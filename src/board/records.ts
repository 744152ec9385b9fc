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
export const Evidence = z.object({ fodderId: z.string(), start: z.int(), end: z.int(), quote: z.string() });
/** A quote and its position in a source. */
export type Evidence = z.infer<typeof Evidence>;

export const Stance = z.enum(["stated", "alleged", "denied"]);
export type Stance = z.infer<typeof Stance>;

export const ReviewState = z.enum(["unreviewed", "accepted", "rejected"]);
export type ReviewState = z.infer<typeof ReviewState>;

export const Memo = z.object({
  memoId: z.string(),
  targetNodeIds: z.array(z.string()),
  meta: Meta,
  disputed: z.array(z.string()).optional().describe("Fields of meta on which its sources disagree."),
  stance: Stance,
  symmetric: z.boolean().describe("Whether the order of the targets means nothing."),
  lead: z.boolean().describe("The targets are only named together: a lead, not a claim."),
  fodderIds: z.array(z.string()),
  evidence: z.array(Evidence).describe("Empty for an unsourced memo, which only a hand can add."),
  sourceCount: z.int().describe("Independent sources: copies of one text count once."),
  madeBy: z.string().describe('"person", "agent", "co-mention" or "model:ID".'),
  review: z.object({
    state: ReviewState,
    by: z.string().optional(),
    note: z.string().optional(),
    at: z.string().optional(),
  }),
  createdAt: z.string(),
});
/** A claim or lead about one or more nodes, with the quotes that support it. */
export type Memo = z.infer<typeof Memo>;

export const Candidate = z.object({
  candidateId: z.string(),
  name: z.string(),
  kind: z.string().optional(),
  mentionCount: z.int(),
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
