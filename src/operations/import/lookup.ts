import { z } from "zod";
import { readCounter } from "../../board/info.ts";
import { getNode } from "../../board/node-list.ts";
import { type RecordChoice, RegisterName, registerQuestions } from "../../board/registers.ts";
import { LookupResult, type RecordResult } from "../../registers/result.ts";
import { budgetFor } from "../../search/context.ts";
import { dollars, plural } from "../../text/printable.ts";
import { maxUsdField } from "../fields.ts";
import { renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { defineQueue } from "../queue.ts";

const LISTED = 60;

function renderChoice({ id, name, description }: RecordChoice): string {
  return `  ${id}: ${[name, description].filter(Boolean).join(", ")}`;
}

function renderRecord({
  nodeId,
  register,
  status,
  id,
  name,
  choices = [],
  added,
  known,
  held,
  notes,
}: RecordResult): string[] {
  const counts = [`${added} added`, held > 0 && `${held} held for candidates`, known > 0 && `${known} already known`];
  const outcome = {
    read: `${id}, ${name}: ${counts.filter(Boolean).join(", ")}`,
    question: choices.length > 1 ? "which record is it?" : "is it this record?",
    no_record: "no record",
    skipped: "not asked",
    failed: "failed",
  }[status];
  return [`${nodeId} in ${register}: ${outcome}`, ...choices.map(renderChoice), ...notes.map((note) => `  ${note}`)];
}

export const lookup = defineOperation({
  name: "lookup",
  summary: "Add the links that public registers list for nodes, with no model.",
  group: "loop",
  tool: "search",
  input: z.strictObject({
    names: z.array(z.string()).min(1).max(200).describe("Nodes, by id or name."),
    registers: z.array(RegisterName).optional().describe("Default: all that need no key, or have one."),
    id: z
      .string()
      .optional()
      .describe('The record that one node is in one register, or "none". It answers a question in registerQuestions.'),
    queueReferences: z.boolean().optional().describe("Put the addresses that the registers cite in the fetch queue."),
    fresh: z.boolean().optional().describe("Ask again, whatever is cached."),
    maxUsd: maxUsdField,
  }),
  output: LookupResult,
  cli: { positional: ["names"], flags: { registers: "register" } },
  async run(context, { names, maxUsd, ...options }) {
    const board = await context.board();
    const { signal, onProgress, includePrivate } = context;
    const nodes = new Map(names.map((name) => getNode(board, name, context)).map((node) => [node.nodeId, node]));
    const { lookUp } = await import("../../registers/lookup.ts");
    return lookUp(
      { settings: board.settings, board, signal, onProgress, includePrivate, ...budgetFor(board, maxUsd) },
      [...nodes.values()],
      options,
    );
  },
  render({ records, notes, usd }, { queueReferences }) {
    const lines = records.flatMap(renderRecord);
    const references = records.reduce((sum, record) => sum + record.references, 0);
    const ending = [
      lines.length > LISTED && `… and ${lines.length - LISTED} more lines.`,
      ...notes,
      records.some(({ status }) => status === "question") &&
        'Answer each question with `lookup`, the node, its register and `id`, or "none". `triage registerQuestions` lists them.',
      records.some(({ held }) => held > 0) && "Held claims wait in `triage unpromotedCandidates`.",
      references > 0 &&
        `${plural(references, "reference")} ${queueReferences ? "queued. Next: scrape." : "can be queued with `queueReferences`."}`,
      `Spent ${dollars(usd)}.`,
    ];
    return [...lines.slice(0, LISTED), ...ending].filter(Boolean).join("\n");
  },
  failed: ({ records }) =>
    records.length > 0 && records.every(({ status }) => status === "failed" || status === "skipped"),
});

export const recordQuestions = defineQueue({
  name: "registerQuestions",
  summary:
    'Nodes that may be a record of a register. Answer with `lookup`, the register and the record\'s `id`, or "none".',
  count: (board) => readCounter(board.db, "registerQuestions"),
  page: async (board, options) => registerQuestions(board, options),
  render(question) {
    const neighbours = question.neighbours.length > 0 ? [`  linked to: ${question.neighbours.join(", ")}`] : [];
    return [`${question.register}: ${renderNode(question)}`, ...neighbours, ...question.choices.map(renderChoice)].join(
      "\n",
    );
  },
});
