import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { z } from "zod";

const RelationDocument = z.object({
  id: z.string(),
  title: z.string(),
  sentences: z.array(z.string()),
  entities: z.array(
    z.object({ name: z.string(), type: z.string(), aliases: z.array(z.string()), sentences: z.array(z.number()) }),
  ),
  relations: z.array(
    z.object({
      head: z.number(),
      tail: z.number(),
      property: z.string(),
      label: z.string(),
      evidence: z.array(z.number()),
    }),
  ),
});
export type RelationDocument = z.infer<typeof RelationDocument>;

function dataPath(folder: string, path: string): string {
  const full = join(folder, path);
  if (!existsSync(full)) throw new Error(`${full} is missing. Pass the folder that holds relations/ and documents/.`);
  return full;
}

/** The Re-DocRED documents in `relations/` of the data folder. */
export function loadRelations(folder: string): RelationDocument[] {
  const json = gunzipSync(readFileSync(dataPath(folder, "relations/documents.json.gz"))).toString();
  return z.array(RelationDocument).parse(JSON.parse(json));
}

/** The books in `documents/books/` as saved, hard-wrapped: UTF-8 where valid, otherwise Latin-1. */
export function loadBooks(folder: string): { file: string; text: string }[] {
  const books = dataPath(folder, "documents/books");
  return readdirSync(books)
    .filter((file) => file.endsWith(".txt"))
    .sort()
    .map((file) => {
      const bytes = readFileSync(join(books, file));
      return { file, text: bytes.toString(bytes.toString().includes("\ufffd") ? "latin1" : "utf8") };
    });
}
