// Questions the board in the working folder:  corkboard run question-a-board.ts "Thomas Jefferson" "James Watt"
import { and, Corkboard, findBrokers, findPaths, getFodder, listMemos, type Memo, match, not } from "corkboard";

const [from = "", to = ""] = process.argv.slice(2);
const board = await Corkboard.open();

async function show({ targetNodeIds, meta, stance, evidence: [first] }: Memo): Promise<void> {
  console.log(`  ${targetNodeIds.join(" → ")}: ${meta.kind} (${stance})`);
  if (first) console.log(`    “${first.quote}” ${(await getFodder(board, first.fodderId)).url}`);
}

try {
  console.log("Dated claims that a source states:");
  const dated = and(match({ "meta.date": { exists: true }, stance: "stated" }), not(match({ lead: true })));
  for (const memo of await listMemos(board, { where: dated })) await show(memo);

  console.log(`From ${from} to ${to}, by claims alone:`);
  const { bestEvidenced } = await findPaths(board, from, to, { includeLeads: false });
  for (const { memo } of bestEvidenced?.hops ?? []) await show(memo);

  const { items } = await findBrokers(board);
  console.log(`Most often between the others: ${items[0]?.name ?? "nobody"}.`);
} finally {
  board.close();
}
