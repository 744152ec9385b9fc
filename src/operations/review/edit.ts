import { z } from "zod";
import { withVisibleTargets } from "../../board/query/sources.ts";
import { FodderSummary, Node } from "../../board/records.ts";
import { editNode, editSource, NodeEdit, SourceEdit } from "../../board/review/edit.ts";
import { CorkboardError } from "../../errors.ts";
import { oneLine } from "../../text/printable.ts";
import { renderNode } from "../memo-text.ts";
import { defineOperation, isTheUser } from "../operation.ts";
import { findNodeOrSource } from "./node-or-source.ts";

function renderSource(source: FodderSummary): string {
  const { fodderId, title, author, publisher, publishedAt, url, private: isPrivate } = source;
  const details = [oneLine(title, 200), author, publisher, publishedAt, oneLine(url, 200), isPrivate && "private"];
  return `${fodderId}: ${details.filter(Boolean).join(", ")}`;
}

export const edit = defineOperation({
  name: "edit",
  summary: "Change a node's name, meta or privacy, or a source's title, author, publisher, date or privacy.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    id: z.string().min(1).describe("A node by id or name, or a source by id or URL."),
    ...NodeEdit.shape,
    ...SourceEdit.shape,
    private: z.boolean().optional().describe("Keep it from providers, models, agents and exports."),
  }),
  output: z.object({ node: Node.optional(), source: FodderSummary.optional() }),
  cli: { positional: ["id"] },
  async run(context, { id, ...change }) {
    const board = await context.board();
    const { node, source } = findNodeOrSource(board, id, context.includePrivate);
    const fields = [...Object.keys(node ? NodeEdit.shape : SourceEdit.shape), "private"];
    const given = Object.keys(change);
    if (given.length === 0 || given.some((field) => !fields.includes(field))) {
      const what = node ? `${node.nodeId} is a node` : `${source.fodderId} is a source`;
      throw new CorkboardError("invalid_input", `${what}. Give any of: ${fields.join(", ")}.`);
    }
    if (change.private === false && (node ?? source).private && !isTheUser(context)) {
      throw new CorkboardError("forbidden", "Only the user can make it public, with `corkboard edit --no-private`.");
    }
    return node
      ? { node: editNode(board, node.nodeId, change) }
      : { source: withVisibleTargets(board, editSource(board, source.fodderId, change), context.includePrivate) };
  },
  render: ({ node, source }) => (node ? renderNode(node) : source ? renderSource(source) : ""),
});
