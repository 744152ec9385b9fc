import { recordCheck, statementToCheck } from "../../src/board/claims/checks.ts";
import { queueSource } from "../../src/board/fodder.ts";
import { recordHit } from "../../src/board/search/hits.ts";
import { recordSearch } from "../../src/board/search/searched.ts";
import { nodeIdsOf, pairOf } from "../../src/board/search/target.ts";
import { addMemo, addNode, type Corkboard, listNodes } from "../../src/index.ts";

/** Enough possible duplicates to fill a page. A large collection has more of its own. */
const TWINS = 20;
const DOUBTED_ONE_IN = 40;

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
      if (index < TWINS)
        addNode(board, { name: `${surname.join(" ")}, ${given}`, nodeId: `twin${index}`, meta: { kind: "person" } });
      for (const stance of ["stated", "denied"] as const) {
        addMemo(board, { targetNodeIds: [nodeId, other], meta: { kind: "sued" }, stance });
      }
    }
    const sql = `SELECT statement_id FROM statements WHERE made_by = 'mail headers' OR made_by = 'person' AND fodder_id NOT NULL`;
    for (const statementId of board.db.column<string>(sql).filter((_, index) => index % DOUBTED_ONE_IN === 0)) {
      const statement = statementToCheck(board, statementId, true);
      if (statement) recordCheck(board, statement, "unsupported", "agent");
    }
  });
}
