import { z } from "zod";
import { addNodeFrom } from "../../board/nodes.ts";
import { Meta, Node } from "../../board/records.ts";
import { CorkboardError } from "../../errors.ts";
import { plural } from "../../text/printable.ts";
import { renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";

export const add = defineOperation({
  name: "add",
  summary: "Add people, organisations or anything else with a name. Safe to repeat.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    names: z.array(z.string()).min(1).describe("Full names, one node each."),
    aliases: z.array(z.string()).default([]).describe("Other names, when adding one node."),
    nodeId: z.string().optional().describe("Its id, when adding one node. A namesake needs its own."),
    kind: z.string().optional().describe("Short for `kind` in meta, such as person."),
    meta: Meta.optional().describe("Facts about each of them, checked against the node schema."),
    private: z.boolean().optional().describe("Never send them to a search provider, a model or an agent."),
  }),
  output: z.object({ nodes: z.array(Node) }),
  cli: { positional: ["names"], flags: { aliases: "alias", nodeId: "id" } },
  async run(context, { names, kind, ...shared }) {
    if (names.length > 1 && (shared.aliases.length > 0 || shared.nodeId !== undefined)) {
      throw new CorkboardError("invalid_input", "Aliases and an id belong to one node. Add that name by itself.");
    }
    const board = await context.board();
    const meta = kind === undefined ? shared.meta : { ...shared.meta, kind };
    const nodes = board.db.write(() =>
      names.map((name) => addNodeFrom(board, { ...shared, name, meta }, context.caller)),
    );
    return { nodes: nodes.filter((node) => context.includePrivate || !node.private) };
  },
  render({ nodes }, { names }) {
    const hidden = names.length - nodes.length;
    return [...nodes.map(renderNode), ...(hidden > 0 ? [`${plural(hidden, "private node")} on the board.`] : [])].join(
      "\n",
    );
  },
});
