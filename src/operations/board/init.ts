import { existsSync, readdirSync } from "node:fs";
import { z } from "zod";
import { createBoardFolder } from "../../board/create.ts";
import { findBoardDir } from "../../board/locate.ts";
import { CorkboardError } from "../../errors.ts";
import { defineOperation } from "../operation.ts";
import { resolveBoardPath } from "../paths.ts";

/** A remote caller may use the files in its board's folder, so it must not make a board of a folder that has others'. */
function checkRemoteStart(dir: string): void {
  const enclosing = findBoardDir(dir);
  if (enclosing === dir) return;
  if (enclosing)
    throw new CorkboardError("forbidden", "This server has its board, and cannot start another inside it.");
  if (existsSync(dir) && readdirSync(dir).length > 0) {
    throw new CorkboardError("forbidden", "From here a board can be started only in a new or empty folder. Name one.");
  }
}

export const init = defineOperation({
  name: "init",
  summary: "Start a board in a folder. Nothing that is there is overwritten.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    dir: z.string().min(1).describe("The board's folder."),
    template: z.string().optional().describe("Ready schemas and names: investigation, literature or circle."),
  }),
  output: z.object({ dir: z.string(), created: z.boolean(), kept: z.array(z.string()) }),
  cli: { positional: ["dir"] },
  async run(context, { template, ...input }) {
    const dir = resolveBoardPath(context, input.dir);
    if (context.confinedTo) checkRemoteStart(dir);
    return { dir, ...createBoardFolder(dir, { template, trustExistingFiles: context.caller === "person" }) };
  },
  render({ dir, created, kept }) {
    if (!created) return `There is already a board in ${dir}. Nothing was overwritten.`;
    const keptLine = kept.length > 0 ? `\nKept your own ${kept.join(", ")}.` : "";
    return `Started a board in ${dir}. Its AGENTS.md is the runbook.${keptLine}\nNext: add some names.`;
  },
});
