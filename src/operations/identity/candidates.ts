import { z } from "zod";
import { promoteCandidates, rejectCandidates } from "../../board/identity/candidates/decide.ts";
import { readCounter } from "../../board/info.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { Candidate, Meta, Node } from "../../board/records.ts";
import { CorkboardError } from "../../errors.ts";
import { plural } from "../../text/printable.ts";
import { renderNode } from "../memo-text.ts";
import { defineOperation, isTheUser } from "../operation.ts";
import { firstLines } from "./lines.ts";

const names = z.array(z.string()).min(1).describe("Candidates, by id or name.");
const alone = z.boolean().optional().describe("Only these names, and not the others grouped with them.");
const left = z.int().describe("Candidates still open.");

export const promote = defineOperation({
  name: "promote",
  summary: "Put candidates on the board, as new nodes or as other names of a node.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    names,
    aliasOf: z.string().optional().describe("The node of which they are other names."),
    meta: Meta.optional().describe("Facts about each of them, checked against the node schema."),
    nodeId: z.string().optional().describe("The id of one new node. A namesake of a node needs its own."),
    alone,
    public: z.boolean().optional().describe("Make a public node of a name that only private sources give."),
  }),
  output: z.object({ nodes: z.array(Node), left }),
  cli: { positional: ["names"], flags: { nodeId: "id" } },
  async run(context, { names, public: isPublic, ...options }) {
    const board = await context.board();
    if (isPublic && !isTheUser(context)) {
      throw new CorkboardError("forbidden", "Only the user can make a name from a private source public.");
    }
    const { includePrivate, signal, onProgress } = context;
    const privacy = { includePrivate, private: isPublic ? false : undefined };
    const nodes = await promoteCandidates(board, names, { ...options, ...privacy, signal, onProgress });
    await refreshIndex(board, context);
    return { nodes, left: readCounter(board.db, "unpromotedCandidates") };
  },
  render: ({ nodes, left }) => [...firstLines(nodes.map(renderNode)), `${plural(left, "candidate")} left.`].join("\n"),
});

export const reject = defineOperation({
  name: "reject",
  summary: "Turn candidates down. They are not proposed again.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({ names, alone }),
  output: z.object({ candidates: z.array(Candidate), left }),
  cli: { positional: ["names"] },
  async run(context, { names, alone }) {
    const board = await context.board();
    const candidates = rejectCandidates(board, names, { alone, includePrivate: context.includePrivate });
    return { candidates, left: readCounter(board.db, "unpromotedCandidates") };
  },
  render: ({ candidates, left }) =>
    [...firstLines(candidates.map(({ name }) => `Rejected ${name}.`)), `${plural(left, "candidate")} left.`].join("\n"),
});
