import { z } from "zod";
import { getNode } from "../../board/node-list.ts";
import { readArrangement, rearrange } from "../../board/view/arrangement.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

const Share = z.number().min(0).max(100);
const Pin = z.strictObject({ nodeId: z.string(), x: Share, y: Share });
const nodes = (meaning: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).optional().describe(meaning);

export const arrange = defineOperation({
  name: "arrange",
  summary: "Pin or hide nodes in the viewer's graph and in the exported figure.",
  group: "look",
  input: z.strictObject({
    pin: z.array(Pin).optional().describe("Nodes to fix in place: {nodeId, x, y}, in per cent from the top left."),
    unpin: nodes("Nodes for the layout to place again."),
    hide: nodes("Nodes to leave out of the picture. This does not make them private."),
    show: nodes("Hidden nodes to draw again."),
  }),
  output: z.object({ pinned: z.array(Pin), hidden: z.array(z.string()) }),
  async run(context, input) {
    const board = await context.board();
    const idOf = (reference: string): string => getNode(board, reference, context).nodeId;
    rearrange(board, {
      pin: input.pin?.map(({ nodeId, x, y }) => [idOf(nodeId), [x, y]]),
      unpin: input.unpin?.map(idOf),
      hide: input.hide?.map(idOf),
      show: input.show?.map(idOf),
    });
    const { pins, hidden } = readArrangement(board, context.includePrivate);
    return { pinned: pins.map(([nodeId, [x, y]]) => ({ nodeId, x, y })), hidden };
  },
  render: ({ pinned, hidden }) =>
    `${plural(pinned.length, "node")} pinned, and ${hidden.length > 0 ? `hidden: ${hidden.join(", ")}` : "none hidden"}.`,
});
