import { z } from "zod";
import { Structure } from "../text/structure.ts";
import type { Page } from "./page.ts";

/** JSON writes a typed array as an object whose keys count up. */
const WordBoxes = z.union([
  z.instanceof(Uint32Array),
  z.record(z.string(), z.int()).transform((numbers) => Uint32Array.from(Object.values(numbers))),
]);

/** A page that has travelled as JSON. A message loses its envelope and attachments. */
export const PageData: z.ZodType<Page> = z.object({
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
