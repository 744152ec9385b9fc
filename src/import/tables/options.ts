import { z } from "zod";

export const ImportOptions = z.strictObject({
  map: z.array(z.string()).optional().describe('What a column holds, as "Full name=name" or "Born=birthYear".'),
  skip: z.array(z.string()).optional().describe("Columns to leave out."),
  kind: z.string().optional().describe("The `kind` of every node whose row gives none."),
  nodes: z.array(z.string()).optional().describe("The files of nodes to whose ids an edge list refers."),
  relation: z.string().optional().describe("The kind of every link whose row gives none."),
  kinds: z
    .array(z.string())
    .optional()
    .describe(
      'The kind that a link\'s words stand for: "chairs=directed", "hired=worked_for:reversed", or "same as=" to skip.',
    ),
  sheet: z.string().optional().describe("The sheet of an xlsx, by name or number. Default: the first with names."),
  encoding: z.string().optional().describe("The code page of a file that is not Unicode, such as windows-1250."),
  decimal: z.enum([".", ","]).optional().describe("The decimal mark, where a number such as 1,234 leaves it open."),
  dateOrder: z.enum(["dmy", "mdy"]).optional().describe("The order of a date such as 01/02/2024."),
  private: z.boolean().optional().describe("Mark every node or source in the file private."),
  dryRun: z.boolean().optional().describe("Check the file and say what would change, but change nothing."),
});
export type ImportOptions = z.infer<typeof ImportOptions>;

export const FileImport = z.object({
  holds: z.enum(["nodes", "sources", "relations"]),
  added: z.int().describe("Nodes, sources or memos, as `holds` says."),
  updated: z.int(),
  unchanged: z.int(),
  skipped: z.int().describe("References with no URL or DOI, or rows that were not made links."),
  nodes: z.object({ added: z.int(), updated: z.int(), unchanged: z.int() }).optional().describe("For relations."),
  queued: z.int().optional().describe("For relations: the addresses that they cite, now in the fetch queue."),
  dryRun: z.boolean(),
  notes: z.array(z.string()),
});
export type FileImport = z.infer<typeof FileImport>;

export type ImportCounts = Omit<FileImport, "dryRun" | "notes">;
