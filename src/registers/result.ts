import { z } from "zod";
import { RecordChoice, RegisterName } from "../board/registers.ts";

export const RecordResult = z.object({
  nodeId: z.string(),
  register: RegisterName,
  status: z.enum(["read", "question", "no_record", "skipped", "failed"]),
  id: z.string().optional().describe("The node's record."),
  name: z.string().optional().describe("As the register writes it."),
  choices: z.array(RecordChoice).optional().describe("For a question: the records that the node may be."),
  added: z.int().describe("New memos, and new quotes for known ones."),
  known: z.int(),
  held: z.int().describe("Claims that wait for a candidate to be promoted."),
  references: z.int().describe("The addresses that the register cites."),
  notes: z.array(z.string()),
});
export type RecordResult = z.infer<typeof RecordResult>;

export const LookupResult = z.object({ records: z.array(RecordResult), notes: z.array(z.string()), usd: z.number() });
export type LookupResult = z.infer<typeof LookupResult>;
