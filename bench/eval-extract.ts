// Scores a model's memos against labelled relations. A paid model spends real money, up to --max-usd.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { loadSettings } from "../src/config/settings.ts";
import { addFodder, addNode, type Corkboard, type ExtractResult, extractMemos, listMemos } from "../src/index.ts";
import { hasModel } from "../src/models/choose.ts";
import { loadRelations, type RelationDocument } from "./data.ts";
import { isolate, withScratchBoard } from "./scratch-board.ts";

const USAGE = `usage: npm run eval:extract -- DATA_FOLDER [--model ID] [--documents 20] [--max-usd 2] [--hand-offs FOLDER]
Set ANTHROPIC_API_KEY, or CORKBOARD_LLM_BASE_URL for an OpenAI-compatible server. With --hand-offs, each request is
written to FOLDER as N.request.txt. Save each answer as N.reply.json, and run it again for the score.`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    model: { type: "string" },
    documents: { type: "string", default: "20" },
    "max-usd": { type: "string", default: "2" },
    "hand-offs": { type: "string" },
  },
});

/** Answers a document's hand-offs from saved replies. Undefined while one is missing. */
async function readByHandOff(board: Corkboard, folder: string, number: number): Promise<ExtractResult | undefined> {
  mkdirSync(folder, { recursive: true });
  let result = await extractMemos(board, { handOff: true });
  for (let part = 0; result.handOff; part++) {
    const { ticket, instructions, replySchema, passages } = result.handOff;
    const stem = join(folder, part === 0 ? `${number}` : `${number}-${part + 1}`);
    writeFileSync(`${stem}.request.txt`, [instructions, JSON.stringify(replySchema), passages].join("\n\n"));
    if (!existsSync(`${stem}.reply.json`)) return undefined;
    const next = await extractMemos(board, {
      handOff: true,
      ticket,
      reply: readFileSync(`${stem}.reply.json`, "utf8"),
    });
    result = { ...next, refused: result.refused + next.refused };
  }
  return result;
}

function schemasFor(documents: RelationDocument[]): string {
  const labels = [...new Set(documents.flatMap(({ relations }) => relations.map(({ label }) => label)))].sort();
  return `import { z } from "zod";
    export const Memo = z.object({ kind: z.enum(${JSON.stringify(labels)}) })
      .describe("Wikidata properties: the subject's PROPERTY is the object").meta({ targets: ["subject", "object"] });`;
}

/** The stated memos from one document, each as "head tail label". */
function readDocument(document: RelationDocument, number: number, schemas: string, maxUsd: number) {
  return withScratchBoard(
    { "config.toml": '[schemas]\nmemo = "schemas:Memo"', "schemas.ts": schemas },
    async (board) => {
      for (const [at, { name, aliases }] of document.entities.entries())
        addNode(board, { nodeId: String(at), name, aliases });
      await addFodder(board, { url: `file:${document.id}`, title: document.title, text: document.sentences.join(" ") });
      const folder = values["hand-offs"];
      const result = folder
        ? await readByHandOff(board, folder, number)
        : await extractMemos(board, { model: values.model, maxUsd, solo: false });
      const stated = listMemos(board).filter(({ stance }) => stance === "stated");
      return { result, claims: stated.map(({ targetNodeIds, meta }) => `${targetNodeIds.join(" ")} ${meta.kind}`) };
    },
  );
}

isolate({ live: true });
if (!positionals[0] || !(values["hand-offs"] || hasModel(loadSettings()))) {
  console.error(USAGE);
  process.exit(2);
}
const all = loadRelations(positionals[0]);
const schemas = schemasFor(all);
const tally = { documents: 0, labelled: 0, given: 0, right: 0, refused: 0, unanswered: 0, usd: 0, unpricedTokens: 0 };
let model = values.model;
for (const [at, document] of all.slice(0, Number(values.documents)).entries()) {
  const { result, claims } = await readDocument(
    document,
    at + 1,
    schemas,
    Math.max(0, Number(values["max-usd"]) - tally.usd),
  );
  if (!result) {
    tally.unanswered++;
    continue;
  }
  model = result.extractor;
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
console.log(JSON.stringify({ model, precision, recall, ...tally }, null, 2));
process.exitCode = tally.documents > 0 ? 0 : 1;
