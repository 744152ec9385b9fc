import { queueSource } from "../../src/board/fodder.ts";
import { recordHit } from "../../src/board/search/hits.ts";
import { recordSearch } from "../../src/board/search/searched.ts";
import { nodeIdsOf, pairOf } from "../../src/board/search/target.ts";
import { addMemo, addNode, type Corkboard, listNodes } from "../../src/index.ts";

/** Leaves the board as work in progress would, so that the queues grow with it and their pages are full. */
export function fillQueues(board: Corkboard): void {
  const nodes = listNodes(board);
  board.db.write(() => {
    for (const [index, { nodeId, name }] of nodes.entries()) {
      const other = nodes[index + Math.ceil(nodes.length / 2)]?.nodeId;
      if (!other) break;
      const pair = pairOf(nodeId, other);
      for (const subject of [{ a: nodeId, b: "" }, pair]) {
        const { fodderId } = queueSource(board, { url: `https://site${index % 97}.example/${index}/${subject.b}` });
        recordHit(board, fodderId, nodeIdsOf(subject));
        recordSearch(board, subject, "web");
        const block = "UPDATE fodder SET status = 'blocked', reason = 'paywall', attempts = 1 WHERE fodder_id = ?";
        if (subject === pair) board.db.run(block, fodderId);
      }
      const [given = "", ...surname] = name.split(" ");
      addNode(board, { name: `${surname.join(" ")}, ${given}`, nodeId: `twin${index}`, meta: { kind: "person" } });
      for (const stance of ["stated", "denied"] as const) {
        addMemo(board, { targetNodeIds: [nodeId, other], meta: { kind: "sued" }, stance });
      }
    }
  });
}
