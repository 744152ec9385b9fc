// Drives the loop from the library:  corkboard run grow-a-board.ts FOLDER "Percy Shelley" "Lord Byron" …
// It searches the web, and reads with Claude if ANTHROPIC_API_KEY is set. Run it again to carry on.
import {
  addNode,
  batchFetch,
  Corkboard,
  coverage,
  extractMemos,
  promoteCandidate,
  searchPairs,
  unpromotedCandidates,
} from "corkboard";

const ROUNDS = 3;
const USD_PER_STEP = 0.25;
const PROMOTED_PER_ROUND = 2;

const [folder = "board", ...names] = process.argv.slice(2);
const board = await Corkboard.create(folder);
try {
  for (const name of names) await addNode(board, { name });
  for (let round = 1; round <= ROUNDS; round++) {
    const { searches } = await searchPairs(board, { maxUsd: USD_PER_STEP });
    const { fetched } = await batchFetch(board, { maxUsd: USD_PER_STEP });
    const { memos } = await extractMemos(board, { maxUsd: USD_PER_STEP });
    console.log(`Round ${round}: ${searches.length} searches, ${fetched} pages, ${memos} new memos.`);

    const { items } = await unpromotedCandidates(board, { limit: PROMOTED_PER_ROUND });
    for (const { candidateId, name } of items) {
      await promoteCandidate(board, candidateId);
      console.log(`  promoted ${name}`);
    }
  }
  const { nodes, memos, spentUsd } = await coverage(board);
  console.log(`${nodes} nodes and ${memos} memos, for $${spentUsd.toFixed(2)}.`);
} finally {
  board.close();
}
