import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { importFile } from "../../src/import/tables/import-file.ts";
import { listNodes } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { scratchFolder } from "../support/scratch.ts";

export const TYPED = {
  config: '[schemas]\nnode = "schemas:Node"\n',
  schemas: `import { z } from "zod";
    export const Node = z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("person"), birthDate: z.iso.date().optional(), alive: z.boolean().optional(),
        worth: z.number().nullable().optional(), children: z.int().optional(), tags: z.array(z.string()).optional() }),
      z.object({ kind: z.literal("public_body"), code: z.string().optional() }),
    ]);`,
};

export function saved(content, name = "people.csv") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** `load` imports a file; `nodesOf` gives the nodes that it would make, and leaves the board as it was. */
export async function importer(files = {}) {
  const board = await newBoard(files);
  const load = (content, options = {}) => importFile(board, saved(content, options.file), options);
  const nodesOf = (content, options = {}) =>
    board.db.rehearse(() => {
      load(content, options);
      return listNodes(board);
    });
  return { board, load, nodesOf };
}
