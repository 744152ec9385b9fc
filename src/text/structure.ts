import { z } from "zod";

const Offset = z.int().nonnegative();

/** A point that a citation can name. It holds until the next mark of the same unit. */
export const Mark = z.object({
  start: Offset,
  unit: z.enum(["heading", "line", "row", "time", "slide", "sheet", "note"]),
  /** As the document writes it: "Chapter IV", "12", "00:01:05". Empty ends the mark before it. */
  label: z.string(),
  /** A heading's rank, from 1. */
  level: z.int().optional(),
  /** The page on which a footnote is printed, where it is set after a paragraph that runs on to a later one. */
  page: z.int().optional(),
});
export type Mark = z.infer<typeof Mark>;

/** A stretch of text with its own "I": a post, a turn in a transcript, a quoted mail. */
export const Speaker = z.object({
  start: Offset,
  end: Offset,
  /** Empty when the writer is unknown, and so not the source's author either. */
  name: z.string(),
  /** Whether it repeats words that were first written elsewhere, as a quoted reply does. */
  quoted: z.boolean().optional(),
});
export type Speaker = z.infer<typeof Speaker>;

/** What a reader knows about a text besides its words. Offsets are into that text, in order. */
export const Structure = z.object({
  marks: z.array(Mark).optional(),
  speakers: z.array(Speaker).optional(),
  /** The pages, counted from 1, that were read by OCR, and those among them that it was unsure of. */
  ocr: z.object({ pages: z.array(z.int()), doubtful: z.array(z.int()) }).optional(),
});
export type Structure = z.infer<typeof Structure>;
