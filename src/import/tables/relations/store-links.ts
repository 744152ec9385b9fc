import type { Corkboard } from "../../../board/corkboard.ts";
import { queueSource } from "../../../board/fodder.ts";
import { claimKey, claimsOfOtherVersions, hasMemo } from "../../../board/record-sources.ts";
import { activeSchema } from "../../../board/schemas.ts";
import { type Stored, storeStatement } from "../../../board/statements.ts";
import { storeClaim } from "../../../board/store-claim.ts";
import { CorkboardError } from "../../../errors.ts";
import type { Relation } from "../../../read/tables/graph.ts";
import { oneLine, plural } from "../../../text/printable.ts";
import type { Span } from "../../../text/span.ts";
import { sourceUrl } from "../../../text/url.ts";
import type { ReadFileOptions } from "../find-table.ts";
import type { ImportCounts } from "../options.ts";
import { Problems } from "../problems.ts";
import type { ColumnFormat } from "../values.ts";
import { FileSource, type SourceFile } from "./file-source.ts";
import { type FittedMemo, MemoFitter, sentenceOf } from "./fit-memo.ts";
import type { EndNode } from "./graph-nodes.ts";
import { isBareNoun, kindName, meaningOf, sortsOfEnds } from "./vocabulary.ts";

export interface Links {
  file: SourceFile;
  relations(problems: Problems): Iterable<Relation>;
  /** Whether it is our own export. */
  isExport: boolean;
  nodeFor(end: Relation["ends"][number]): EndNode;
  format: ColumnFormat;
  problems: Problems;
}

interface Quoted {
  fodderId: string;
  span: Span;
  /** The claims that other versions of the file gave. */
  known: Set<string>;
}

/** Whether a row runs from a company to its director, under a word that does not say which end is which. */
function isBackwards(label: string, [from, to]: EndNode[]): boolean {
  return (
    from?.isPerson === false && to?.isPerson === true && isBareNoun(label) && sortsOfEnds(label)[1] === "organization"
  );
}

/** A lead in our own export comes back as a lead, which is no claim and meets no schema. */
function storeLead(
  board: Corkboard,
  targetNodeIds: string[],
  { line, exported }: Relation,
  { fodderId, span }: Quoted,
): Stored {
  const { meta = {} } = exported ?? {};
  return storeStatement(board, {
    ...{ targetNodeIds, meta, keys: meta, fodderId, quotes: [{ ...span, quote: line.toWellFormed() }] },
    ...{ stance: "stated", symmetric: true, lead: true, madeBy: "import" },
  });
}

/** Stores each relation as a memo that quotes its row. */
export class LinkWriter {
  readonly counts = { added: 0, updated: 0, unchanged: 0, skipped: 0, queued: 0 };
  readonly #board: Corkboard;
  readonly #options: ReadFileOptions;
  readonly #fitter: MemoFitter;
  readonly #leftOut = new Set<string>();
  readonly #renamed = new Map<string, string>();
  readonly #loops: number[] = [];
  #turned = 0;

  constructor(board: Corkboard, options: ReadFileOptions) {
    this.#board = board;
    this.#options = options;
    this.#fitter = new MemoFitter(activeSchema(board, "memo")?.json, options.kinds);
  }

  write(links: Links): void {
    const { problems } = links;
    const exported = links.isExport ? [...links.relations(problems)] : undefined;
    // An export is no second witness to the board that it came from.
    const fresh = exported?.filter((relation) => !hasMemo(this.#board, relation.exported?.memoId ?? ""));
    this.counts.unchanged += (exported?.length ?? 0) - (fresh?.length ?? 0);
    // The rows are read twice, for the source's text and then for their claims, so that none is kept in memory.
    const source = new FileSource(this.#board, links.file, fresh ?? links.relations(new Problems(links.file.unit)));
    let part: Omit<Quoted, "span"> & { spans: Span[] } = { fodderId: "", spans: [], known: new Set() };
    for (const relation of fresh ?? links.relations(problems)) {
      if (part.spans.length === 0) {
        const { fodderId, spans } = source.storeNextPart();
        part = { fodderId, spans: spans.reverse(), known: claimsOfOtherVersions(this.#board, fodderId) };
      }
      const quoted = { ...part, span: part.spans.pop() as Span };
      problems.attempt(relation.number, () => this.counts[this.#store(relation, links, quoted)]++);
    }
  }

  #fit(relation: Relation, label: string, ends: EndNode[], format: ColumnFormat): FittedMemo {
    if (relation.exported) return { meta: relation.exported.meta, reversed: false, leftOut: [] };
    const kind = this.#fitter.kindOf(label);
    if (!kind) {
      const [problem, advice] =
        relation.label || this.#options.relation
          ? [
              `The memo schema has no kind for "${oneLine(label, 60)}"`,
              `Add it, or give \`kinds\` as "${oneLine(label, 60)}=KIND"`,
            ]
          : ["Nothing says what the link is", "Give `relation`"];
      throw new CorkboardError(
        "schema_mismatch",
        `${problem}. ${advice}, with one of: ${this.#fitter.kinds.join(", ")}`,
      );
    }
    if (kind.kind !== kindName(label)) this.#renamed.set(label, `${kind.kind}${kind.reversed ? " (reversed)" : ""}`);
    return this.#fitter.fit(
      relation,
      kind,
      `${sentenceOf(
        ends.map(({ name }) => name),
        label,
      )}.`,
      format,
    );
  }

  #store(relation: Relation, links: Links, quoted: Quoted): "added" | "updated" | "unchanged" | "skipped" {
    const label = relation.label || this.#options.relation || "linked to";
    if (!relation.exported && this.#fitter.kindOf(label)?.kind === "") return "skipped";
    const ends = relation.ends.map((end) => links.nodeFor(end));
    if (new Set(ends.map(({ nodeId }) => nodeId)).size < ends.length) {
      this.#loops.push(relation.number);
      return "skipped";
    }
    if (isBackwards(label, ends)) {
      ends.reverse();
      this.#turned++;
    }
    const { meta, reversed, symmetric, leftOut } = this.#fit(relation, label, ends, links.format);
    for (const field of leftOut) this.#leftOut.add(field);
    const nodeIds = (reversed ? ends.toReversed() : ends).map(({ nodeId }) => nodeId);
    for (const url of relation.urls ?? []) {
      this.counts.queued += Number(
        queueSource(this.#board, { url: sourceUrl(url), targetNodeIds: nodeIds, private: this.#options.private }).isNew,
      );
    }
    if (quoted.known.size > 0 && quoted.known.has(claimKey(relation.line, nodeIds, meta))) return "unchanged";
    // Gephi calls every edge of an undirected graph so, yet "director of" still has a direction.
    const hasDirection = !relation.exported && meaningOf(label) !== undefined;
    const { outcome } = relation.exported?.lead
      ? storeLead(this.#board, nodeIds, relation, quoted)
      : storeClaim(this.#board, {
          ...{
            meta,
            fodderId: quoted.fodderId,
            quotes: [quoted.span],
            madeBy: "import",
            stance: relation.stance ?? "stated",
          },
          targets: nodeIds.map((nodeId) => ({ nodeId })),
          symmetric: hasDirection ? symmetric : (relation.symmetric ?? symmetric),
        });
    return outcome === "new memo" ? "added" : outcome === "new evidence" ? "updated" : "unchanged";
  }

  notes(unit: string): string[] {
    const renamed = [...this.#renamed].map(([label, kind]) => `"${label}" as ${kind}`).join(", ");
    const notes = [
      renamed !== "" && `Stored ${oneLine(renamed, 400)}.`,
      this.#turned > 0 && `Turned ${plural(this.#turned, "link")} round, to run from the person to the organisation.`,
      this.#leftOut.size > 0 &&
        `The memo schema has no field for these, which are only in the quotes: ${oneLine([...this.#leftOut].join(", "), 300)}.`,
      this.#loops.length > 0 &&
        `Skipped ${plural(this.#loops.length, "link")} from a node to itself (${unit.toLowerCase()} ${oneLine(this.#loops.slice(0, 20).join(", "), 60)}).`,
    ];
    return notes.filter((note) => note !== false);
  }

  result(nodes: ImportCounts["nodes"]): ImportCounts {
    return { holds: "relations", ...this.counts, nodes };
  }
}
