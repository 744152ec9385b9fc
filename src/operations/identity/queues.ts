import { aliasQuestions, nodesMissingAliases } from "../../board/identity/aliases.ts";
import { unpromotedCandidates } from "../../board/identity/candidate-queue.ts";
import { readTally } from "../../board/info.ts";
import { renderNode } from "../memo-text.ts";
import { defineQueue } from "../queue.ts";

export const missingAliases = defineQueue({
  name: "nodesMissingAliases",
  summary: "Nodes with no other name yet. `aliases` looks them up.",
  count: (board) => readTally(board.db, "nodesMissingAliases"),
  page: async (board, options) => nodesMissingAliases(board, options),
  render: renderNode,
});

export const questions = defineQueue({
  name: "aliasQuestions",
  summary: 'Names that fit several items of Wikidata. Answer with `aliases` and the node\'s `qid`, or "none".',
  count: (board) => readTally(board.db, "aliasQuestions"),
  page: async (board, options) => aliasQuestions(board, options),
  render(question) {
    const neighbours = question.neighbours.length > 0 ? [`  linked to: ${question.neighbours.join(", ")}`] : [];
    const choices = question.choices.map(({ qid, label, description }) => `  ${qid}: ${label}, ${description}`);
    return [renderNode(question), ...neighbours, ...choices].join("\n");
  },
});

export const candidates = defineQueue({
  name: "unpromotedCandidates",
  summary: "Names found in the sources, best first. `promote` or `reject` them.",
  count: (board) => readTally(board.db, "unpromotedCandidates"),
  page: async (board, options) => unpromotedCandidates(board, options),
  render: ({ candidateId, name }) => `${candidateId}: ${name}`,
});
