// Counts what extraction sends, beside one call for each document and one for each co-mentioned pair.
// The model is a counter that finds nothing.
import { instructionsFor } from "../src/extract/instructions.ts";
import { addFodder, addNode, extractMemos } from "../src/index.ts";
import { countingModel, type Sent } from "./counting-model.ts";
import { loadRelations, type RelationDocument } from "./data.ts";
import { growInSteps } from "./growth.ts";
import { isolate, withScratchBoard } from "./scratch-board.ts";

const instructions = instructionsFor(undefined, undefined);
const INSTRUCTION_CHARS = instructions.system.length + JSON.stringify(instructions.jsonSchema).length;

function sentencesNaming(document: RelationDocument, names: string[]): Set<number> {
  const escaped = names.map((name) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_])(${escaped.join("|")})(?![\\p{L}\\p{N}_])`, "iu");
  return new Set(document.sentences.flatMap((sentence, at) => (pattern.test(sentence) ? at : [])));
}

/** Each call carries the sentences that name both, one more on each side, and the same instructions as ours. */
function pairByPair(documents: RelationDocument[]): Sent {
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
  return { calls, textChars, promptChars: calls * INSTRUCTION_CHARS };
}

/** Each call carries a whole document, the names of its entities, and the same instructions as ours. */
function documentByDocument(documents: RelationDocument[]): Sent {
  const texts = documents.map(({ title, sentences, entities }) =>
    [title, ...entities.map(({ name, aliases }) => [name, ...aliases].join(", ")), sentences.join(" ")].join("\n"),
  );
  return { calls: texts.length, textChars: texts.join("").length, promptChars: texts.length * INSTRUCTION_CHARS };
}

function byCorkboard(documents: RelationDocument[]): Promise<Sent> {
  const { model: counter, sent } = countingModel();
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
const [byDocument, byPair, ours] = [documentByDocument(documents), pairByPair(documents), await byCorkboard(documents)];
const all = ({ textChars, promptChars }: Sent): number => textChars + promptChars;
console.table({
  corkboard: { ...ours, allChars: all(ours) },
  "one call a document": { ...byDocument, allChars: all(byDocument) },
  "one call a co-mentioned pair": { ...byPair, allChars: all(byPair) },
});
const times = (measure: (sent: Sent) => number): string => (measure(byDocument) / measure(ours)).toFixed(2);
console.log(`One call a document makes ${times(({ calls }) => calls)} times our calls.`);
console.log(
  `It sends ${times(all)} times our characters, or ${times(({ textChars }) => textChars)} times without either side's instructions.`,
);
const isMet =
  ours.calls < byDocument.calls &&
  all(ours) < all(byDocument) &&
  byPair.calls >= 50 * ours.calls &&
  all(byPair) >= 15 * all(ours);
console.log(
  `Target: less of both than by document, and 1/50 of the calls and 1/15 of the characters by pair: ${isMet ? "met" : "MISSED"}.`,
);
const [atOnce, inSteps] = [await growInSteps(process.argv[2] ?? ".", 1), await growInSteps(process.argv[2] ?? ".", 4)];
console.table({ "books, one step": atOnce, "books, four steps": inSteps });
const growth = inSteps.textChars / atOnce.textChars;
console.log(
  `Four steps send ${growth.toFixed(3)} times the text of one. Target: 1.1, ${growth <= 1.1 ? "met" : "MISSED"}.`,
);
process.exitCode = isMet && growth <= 1.1 ? 0 : 1;
