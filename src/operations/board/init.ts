import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { Corkboard } from "../../board/corkboard.ts";
import { createBoardFolder } from "../../board/create.ts";
import { findBoardDir } from "../../board/locate.ts";
import { CorkboardError } from "../../errors.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";
import { resolveBoardPath } from "../paths.ts";

/** A remote caller can use any file in its board's folder, so it may start a board only in a new or empty folder. */
function checkRemoteStart(dir: string): void {
  const enclosing = findBoardDir(dir);
  if (enclosing === dir) return;
  if (enclosing)
    throw new CorkboardError("forbidden", "This server has its board, and cannot start another inside it.");
  if (existsSync(dir) && readdirSync(dir).length > 0) {
    throw new CorkboardError("forbidden", "From here a board can be started only in a new or empty folder. Name one.");
  }
}

const TEMPLATE_NAMES = "names.csv";

async function addTemplateNames(dir: string): Promise<number> {
  const { importFile } = await import("../../import/tables/import-file.ts");
  const board = await Corkboard.open(dir);
  try {
    return importFile(board, join(dir, TEMPLATE_NAMES)).added;
  } finally {
    board.close();
  }
}

export const init = defineOperation({
  name: "init",
  summary: "Start a board in a folder. Nothing that is there is overwritten.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    dir: z.string().min(1).describe("The board's folder."),
    template: z.enum(["investigation", "literature", "circle"]).optional().describe("Ready schemas, and sample names."),
    schemaOnly: z
      .boolean()
      .optional()
      .describe("Leave out the template's sample names, as a board on your own subject should."),
  }),
  output: z.object({
    dir: z.string(),
    created: z.boolean(),
    kept: z.array(z.string()).describe("Files that were there, and stand in place of the template's."),
    nodes: z.int().describe("Added from the template."),
  }),
  cli: { positional: ["dir"] },
  async run(context, { template, schemaOnly, ...input }) {
    const dir = resolveBoardPath(context, input.dir);
    if (context.confinedTo) checkRemoteStart(dir);
    if (template && findBoardDir(dir) === dir) {
      throw new CorkboardError("conflict", `There is already a board in ${dir}. A template needs a new folder.`);
    }
    const { created, kept } = createBoardFolder(dir, {
      template,
      without: schemaOnly ? TEMPLATE_NAMES : undefined,
      trustExistingFiles: context.caller === "person",
    });
    // The template's names may not fit a schema of the user's own.
    const usesTemplateSchemas = template !== undefined && !schemaOnly && kept.every((name) => name === "AGENTS.md");
    return { dir, created, kept, nodes: usesTemplateSchemas ? await addTemplateNames(dir) : 0 };
  },
  render({ dir, created, kept, nodes }) {
    if (!created) return `There is already a board in ${dir}. Nothing was overwritten.`;
    const keptLine = kept.length > 0 ? `\nKept your own ${kept.join(", ")}.` : "";
    const next =
      nodes > 0
        ? `Added the template's ${plural(nodes, "sample name")} from ${TEMPLATE_NAMES}. They will be searched for, and linked to any namesakes in your sources. For a subject of your own, start a board with --schema-only instead. Next: triage.`
        : "Next: add some names, or ingest a folder.";
    return `Started a board in ${dir}. Its AGENTS.md is the runbook.${keptLine}\n${next}`;
  },
});
