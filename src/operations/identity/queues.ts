import { aliasQuestions, nodesMissingAliases } from "../../board/identity/aliases.ts";
import { unpromotedCandidates } from "../../board/identity/candidates/queue.ts";
import { RANK_BACKLOGS } from "../../board/identity/candidates/stored-ranks.ts";
import { countPossibleDuplicates, possibleDuplicates, UNCOMPARED_NODES } from "../../board/identity/duplicates.ts";
import { readCounter } from "../../board/info.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { claimText, fieldsText, renderNode } from "../memo-text.ts";
import { defineQueue } from "../queue.ts";

export const missingAliases = defineQueue({
  name: "nodesMissingAliases",
  summary: "Nodes with no other name yet. `aliases` looks them up.",
  count: (board) => readCounter(board.db, "nodesMissingAliases"),
  page: async (board, options) => nodesMissingAliases(board, options),
  render: renderNode,
});

export const questions = defineQueue({
  name: "aliasQuestions",
  summary: 'Names that fit several items of Wikidata. Answer with `aliases` and the node\'s `qid`, or "none".',
  count: (board) => readCounter(board.db, "aliasQuestions"),
  page: async (board, options) => aliasQuestions(board, options),
  render(question) {
    const neighbours = question.neighbours.length > 0 ? [`  linked to: ${question.neighbours.join(", ")}`] : [];
    const choices = question.choices.map(({ qid, label, description }) => `  ${qid}: ${label}, ${description}`);
    return [renderNode(question), ...neighbours, ...choices].join("\n");
  },
});

export const candidates = defineQueue({
  name: "unpromotedCandidates",
  summary:
    "Names found in the sources, those with most claims first. `promote` them, which makes their claims memos, or `reject` them.",
  backlogs: RANK_BACKLOGS,
  count: (board) => readCounter(board.db, "unpromotedCandidates"),
  page: async (board, options) => unpromotedCandidates(board, options),
  render(candidate) {
    const { candidateId, name, kind, otherNames, sourceCount, mentionCount, linkedNodeIds, likeNodeIds } = candidate;
    const { claimCount, claims, clashes, quotes } = candidate;
    const also = otherNames.length > 0 ? ` (${oneLine(otherNames.join("; "), 200)})` : "";
    const facts = [
      kind,
      claimCount > 0 && `${plural(claimCount, "claim")} waiting`,
      `${plural(sourceCount, "source")}, ${plural(mentionCount, "mention")}`,
      linkedNodeIds.length > 0 && `named with ${oneLine(linkedNodeIds.join(", "), 120)}`,
      likeNodeIds.length > 0 && `may be ${oneLine(likeNodeIds.join(" or "), 120)}`,
    ];
    const lines = [
      ...(clashes.length > 0
        ? [`  MAY BE TWO PEOPLE: ${clashes.join("; ")}. After \`promote\`, \`split\` moves a source to another node.`]
        : []),
      ...claims.map((claim) => {
        const stance = claim.stance === "stated" ? "" : ` (${claim.stance.toUpperCase()})`;
        return `  ${claimText(claim)}${stance}  ${oneLine(fieldsText(claim.meta), 200)}`;
      }),
      ...quotes
        .slice(0, claims.length > 0 ? 1 : undefined)
        .map(({ quote, fodderId }) => `  "${oneLine(quote, 200)}" [${fodderId}]`),
    ];
    return [`${candidateId}: ${name}${also}  ${facts.filter(Boolean).join("; ")}`, ...lines].join("\n");
  },
});

export const duplicates = defineQueue({
  name: "possible_duplicates",
  summary: "Nodes that may be one, likeliest first. `merge` them, or say that they are `distinct`.",
  backlogs: [UNCOMPARED_NODES],
  count: countPossibleDuplicates,
  page: async (board, options) => possibleDuplicates(board, options),
  render({ nodes, verdict, reason, sharedNodeIds }) {
    const shared = sharedNodeIds.length > 0 ? `; both are linked to ${sharedNodeIds.join(", ")}` : "";
    return [`${verdict}: ${reason}${shared}`, ...nodes.map((node) => `  ${renderNode(node)}`)].join("\n");
  },
});
