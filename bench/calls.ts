// Counts what extraction sends, beside one call for each co-mentioned pair. The model is a counter that finds nothing.
import { instructionsFor } from "../src/extract/instructions.ts";
import { addFodder, addNode, extractMemos } from "../src/index.ts";
import type { LanguageModel } from "../src/models/model.ts";
import { loadRelations, type RelationDocument } from "./data.ts";
import { isolate, withScratchBoard } from "./scratch-board.ts";

interface Sent {
  calls: number;
  textChars: number;
  promptChars: number;
}

function sentencesNaming(document: RelationDocument, names: string[]): Set<number> {
  const escaped = names.map((name) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_])(${escaped.join("|")})(?![\\p{L}\\p{N}_])`, "iu");
  return new Set(document.sentences.flatMap((sentence, at) => (pattern.test(sentence) ? at : [])));
}

/** Each call carries the sentences that name both, one more on each side, and the same instructions as ours. */
function pairByPair(documents: RelationDocument[]): Sent {
  const { system, jsonSchema } = instructionsFor(undefined, undefined);
  let [calls, textChars] = [0, 0];
  for (const document of documents) {
    const places = document.entities.map(({ name, aliases }) => sentencesNaming(document, [name, ...aliases]));
    places.forEach((one, at) => {
      for (const other of places.slice(at + 1)) {
        const windows = new Set(
          [...one].filter((place) => other.has(place)).flatMap((place) => [place - 1, place, place + 1]),
        );
        if (windows.size > 0) calls++;
        for (const place of windows) textChars += document.sentences[place]?.length ?? 0;
      }
    });
  }
  return { calls, textChars, promptChars: calls * (system.length + JSON.stringify(jsonSchema).length) };
}

function documentByDocument(documents: RelationDocument[]): Promise<Sent> {
  const sent = { calls: 0, textChars: 0, promptChars: 0 };
  const counter: LanguageModel = {
    id: "counter",
    async complete({ system, user, jsonSchema }) {
      sent.calls++;
      sent.textChars += user.length;
      sent.promptChars += system.length + JSON.stringify(jsonSchema).length;
      return {
        text: '{"memos":[]}',
        stop: "done",
        usage: { inputTokens: 0, outputTokens: 0, cacheReadTokens: 0, cacheWriteTokens: 0 },
      };
    },
  };
  return withScratchBoard({}, async (board) => {
    for (const { id, title, sentences, entities } of documents) {
      for (const { name, aliases } of entities) addNode(board, { name, aliases });
      await addFodder(board, { url: `file:${id}`, title, text: sentences.join("\n\n") });
    }
    const { left } = await extractMemos(board, { model: counter.id, models: { find: () => counter } });
    if (left > 0) throw new Error(`${left} passages were not read`);
    return sent;
  });
}

isolate();
const documents = loadRelations(process.argv[2] ?? ".");
const [theirs, ours] = [pairByPair(documents), await documentByDocument(documents)];
const all = ({ textChars, promptChars }: Sent): number => textChars + promptChars;
console.table({
  "one call a co-mentioned pair": { ...theirs, allChars: all(theirs) },
  corkboard: { ...ours, allChars: all(ours) },
});
const [fewerCalls, fewerChars] = [theirs.calls / ours.calls, all(theirs) / all(ours)];
console.log(
  `${fewerCalls.toFixed(0)} times fewer calls (goal: 50); ${fewerChars.toFixed(1)} times fewer characters (goal: 15).`,
);
console.log(
  `Without either side's instructions: ${(theirs.textChars / ours.textChars).toFixed(1)} times fewer characters.`,
);
process.exitCode = fewerCalls >= 50 && fewerChars >= 15 ? 0 : 1;
