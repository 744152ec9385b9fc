import { z } from "zod";
import { promoteCandidate, rejectCandidate } from "../../board/identity/promote.ts";
import { Candidate, Meta, Node } from "../../board/records.ts";
import { renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { firstLines } from "./lines.ts";

const names = z.array(z.string()).min(1).describe("Candidates, by id or name.");

export const promote = defineOperation({
  name: "promote",
  summary: "Put candidates on the board, as new nodes or as other names of a node.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    names,
    aliasOf: z.string().optional().describe("The node of which they are other names."),
    meta: Meta.optional().describe("Facts about each of them, checked against the node schema."),
  }),
  output: z.object({ nodes: z.array(Node) }),
  cli: { positional: ["names"] },
  async run(context, { names, ...options }) {
    const board = await context.board();
    return { nodes: board.db.write(() => names.map((name) => promoteCandidate(board, name, options))) };
  },
  render: ({ nodes }) => firstLines(nodes.map(renderNode)).join("\n"),
});

export const reject = defineOperation({
  name: "reject",
  summary: "Turn candidates down. They are not proposed again.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({ names }),
  output: z.object({ candidates: z.array(Candidate) }),
  cli: { positional: ["names"] },
  async run(context, { names }) {
    const board = await context.board();
    return { candidates: board.db.write(() => names.map((name) => rejectCandidate(board, name))) };
  },
  render: ({ candidates }) => firstLines(candidates.map(({ name }) => `Rejected ${name}.`)).join("\n"),
});
