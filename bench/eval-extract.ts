// Scores a live model's memos against labelled relations. It spends real money, up to --max-usd.
import { parseArgs } from "node:util";
import { addFodder, addNode, extractMemos, listMemos } from "../src/index.ts";
import { loadRelations, type RelationDocument } from "./data.ts";
import { isolate, withScratchBoard } from "./scratch-board.ts";

const USAGE =
  "usage: ANTHROPIC_API_KEY=… npm run eval:extract -- DATA_FOLDER [--model ID] [--documents 20] [--max-usd 2]";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    model: { type: "string", default: "claude-sonnet-5-5" },
    documents: { type: "string", default: "20" },
    "max-usd": { type: "string", default: "2" },
  },
});

function schemasFor(documents: RelationDocument[]): string {
  const labels = [...new Set(documents.flatMap(({ relations }) => relations.map(({ label }) => label)))].sort();
  return `import { z } from "zod";
    export const Memo = z.object({ kind: z.enum(${JSON.stringify(labels)}) })
      .describe("Wikidata properties: the subject's PROPERTY is the object").meta({ targets: ["subject", "object"] });`;
}

/** The stated memos from one document, each as "head tail label"; nothing if the work was stopped. */
function readDocument(document: RelationDocument, schemas: string, maxUsd: number) {
  return withScratchBoard(
    { "config.toml": '[schemas]\nmemo = "schemas:Memo"', "schemas.ts": schemas },
    async (board) => {
      for (const [at, { name, aliases }] of document.entities.entries())
        addNode(board, { nodeId: String(at), name, aliases });
      await addFodder(board, { url: `file:${document.id}`, title: document.title, text: document.sentences.join(" ") });
      const result = await extractMemos(board, { model: values.model, maxUsd, solo: false });
      const stated = listMemos(board).filter(({ stance }) => stance === "stated");
      return { result, claims: stated.map(({ targetNodeIds, meta }) => `${targetNodeIds.join(" ")} ${meta.kind}`) };
    },
  );
}

if (!positionals[0] || !process.env.ANTHROPIC_API_KEY) {
  console.error(USAGE);
  process.exit(2);
}
isolate({ live: true });
const all = loadRelations(positionals[0]);
const schemas = schemasFor(all);
const tally = { documents: 0, labelled: 0, given: 0, right: 0, refused: 0, usd: 0, unpricedTokens: 0 };
for (const document of all.slice(0, Number(values.documents))) {
  const { result, claims } = await readDocument(document, schemas, Math.max(0, Number(values["max-usd"]) - tally.usd));
  tally.usd += result.spentUsd;
  tally.unpricedTokens += result.unpricedTokens;
  if (result.stopped) {
    console.error(result.stopped.message);
    break;
  }
  const labelled = new Set(document.relations.map(({ head, tail, label }) => `${head} ${tail} ${label}`));
  tally.documents++;
  tally.labelled += labelled.size;
  tally.given += claims.length;
  tally.right += claims.filter((claim) => labelled.has(claim)).length;
  tally.refused += result.refused;
}
const [precision, recall] = [tally.right / (tally.given || 1), tally.right / (tally.labelled || 1)];
console.log(JSON.stringify({ model: values.model, precision, recall, ...tally }, null, 2));
process.exitCode = tally.documents > 0 ? 0 : 1;
