import { evidenceOfStatement } from "../claims/evidence.ts";
import type { Corkboard } from "../corkboard.ts";
import { findFodder, pageAt } from "../fodder-list.ts";
import { nodeById } from "../node-list.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import type { Evidence, Meta, Stance } from "../records.ts";
import { disputedTopics, openDisagreements, type TopicStatement } from "./conflicts.ts";
import type { Disagreement } from "./disagreement.ts";

/** What one source says. */
export interface ConflictStatement {
  memoId: string;
  targetNodeIds: string[];
  targetNames: string[];
  symmetric: boolean;
  stance: Stance;
  meta: Meta;
  accepted: boolean;
  /** Absent on an unsourced memo. */
  source?: { fodderId: string; title: string; url: string };
  evidence: (Evidence & { page?: number })[];
}

export interface ShownDisagreement extends Disagreement<ConflictStatement> {
  /** How many statements each side has, if `statementLimit` has left some out. */
  statementCounts?: number[];
}

export interface Conflict {
  conflictId: string;
  memoIds: string[];
  disagreements: ShownDisagreement[];
}

function describe(board: Corkboard, statement: TopicStatement): ConflictStatement {
  const { memoId, symmetric, stance, meta, accepted } = statement;
  const targetNodeIds = JSON.parse(statement.order) as string[];
  const targetNames = targetNodeIds.map((nodeId) => nodeById(board, nodeId)?.name ?? nodeId);
  const said = { memoId, targetNodeIds, targetNames, symmetric, stance, meta, accepted };
  const source = statement.fodderId === null ? undefined : findFodder(board, statement.fodderId);
  if (!source) return { ...said, evidence: [] };
  const { fodderId, title, url } = source;
  const evidence = evidenceOfStatement(board, statement.statementId, fodderId).map((quote) => ({
    ...quote,
    page: pageAt(source, quote.start),
  }));
  return { ...said, source: { fodderId, title, url }, evidence };
}

function show(board: Corkboard, { sides, ...about }: Disagreement<TopicStatement>, limit: number): ShownDisagreement {
  const statementCounts = sides.map((side) => side.length);
  return {
    ...about,
    sides: sides.map((side) => side.slice(0, limit).map((statement) => describe(board, statement))),
    ...(statementCounts.some((count) => count > limit) && { statementCounts }),
  };
}

/** Memos on the same nodes that disagree, each side with its quotes. */
export function conflicts(board: Corkboard, options: PageOptions & { statementLimit?: number } = {}): Paged<Conflict> {
  const { statementLimit = Number.POSITIVE_INFINITY } = options;
  const load = (count: number): Conflict[] => {
    const found: Conflict[] = [];
    for (const topic of disputedTopics(board, options.after ?? "")) {
      const open = openDisagreements(board, topic, options.includePrivate ?? true);
      if (open.length === 0) continue;
      const disagreements = open.map((disagreement) => show(board, disagreement, statementLimit));
      const memoIds = [...new Set(disagreements.flatMap(({ sides }) => sides.flat().map(({ memoId }) => memoId)))];
      if (found.push({ conflictId: topic, memoIds, disagreements }) === count) break;
    }
    return found;
  };
  return pageOf(options, load, ({ conflictId }) => conflictId);
}
