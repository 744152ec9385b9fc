import { z } from "zod";
import { JobAddress } from "../../../net/queue/protocol.ts";
import { Recognition } from "../../../ocr/recognize.ts";
import { PageData } from "../../../read/page-data.ts";

export const DOCUMENT_QUEUE = "documents";

/** All that a worker is told of a document besides its bytes: nothing of the board, and no password. */
export const DocumentJob = JobAddress.extend({
  /** The file's name, which helps to tell its format. */
  url: z.string().optional(),
  contentType: z.string().optional(),
  ocrLanguages: z.array(z.string()).optional(),
});
export type DocumentJob = z.infer<typeof DocumentJob>;

/** Goes before the bytes: the pages that OCR has read already, by their keys in its cache. */
export const KnownPages = z.record(z.string(), Recognition);

/** One with neither field says that a worker has begun. */
export const DocumentStep = z.object({
  progress: z.object({ step: z.enum(["ocr", "read"]), done: z.int(), total: z.int() }).optional(),
  scanned: z.object({ key: z.string().max(100), recognition: Recognition }).optional(),
});

export const DocumentOutcome = z.union([
  z.object({ result: PageData }),
  z.object({
    code: z.enum(["unreadable", "too_large", "invalid_input"]).catch("unreadable"),
    message: z.string().max(2000),
  }),
]);
