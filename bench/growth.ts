// What a board that grows in steps sends, beside one that has all its names from the start.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { z } from "zod";
import { addNode, extractMemos, ingest } from "../src/index.ts";
import { countingModel, type Sent } from "./counting-model.ts";
import { withScratchBoard } from "./scratch-board.ts";

const People = z.array(z.object({ name: z.string(), aliases: z.string(), kind: z.string() }));

/** Adds the people of `documents/people.csv` in `steps` equal parts, and reads the books after each. */
export function growInSteps(folder: string, steps: number): Promise<Sent> {
  const people = People.parse(parse(readFileSync(join(folder, "documents/people.csv")), { columns: true }));
  const { model, sent } = countingModel();
  return withScratchBoard({}, async (board) => {
    await ingest(board, [join(folder, "documents/books")]);
    const size = Math.ceil(people.length / steps);
    for (let first = 0; first < people.length; first += size) {
      for (const { name, aliases, kind } of people.slice(first, first + size)) {
        addNode(board, { name, aliases: aliases.split("|").filter(Boolean), meta: { kind } });
      }
      const { left } = await extractMemos(board, { model: model.id, models: { find: () => model }, solo: false });
      if (left > 0) throw new Error(`${left} passages were not read`);
    }
    return sent;
  });
}
