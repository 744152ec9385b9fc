import type { Corkboard } from "../../../board/corkboard.ts";
import { setQid } from "../../../board/identity/aliases.ts";
import { nodeById, nodesCalled } from "../../../board/node-list.ts";
import { addNodeFrom, idForName } from "../../../board/nodes.ts";
import type { Meta, Node } from "../../../board/records.ts";
import { nodeOfRecord } from "../../../board/registers.ts";
import type { JsonSchema } from "../../../board/schema-shape.ts";
import { activeSchema } from "../../../board/schemas.ts";
import { CorkboardError } from "../../../errors.ts";
import type { Entity, Relation } from "../../../read/tables/graph.ts";
import { foldName, slugify } from "../../../text/fold.ts";
import { canonicalJson, sha256 } from "../../../text/hash.ts";
import { isPersonalKind } from "../../../text/names/compare.ts";
import { looksLikeOrganization } from "../../../text/names/organization-name.ts";
import { oneLine, plural } from "../../../text/printable.ts";
import type { ReadFileOptions } from "../find-table.ts";
import type { NodeCounts } from "../import-nodes.ts";
import { fitNode, nodeKindIn, requiredKinds } from "./fit-node.ts";
import { isBareNoun, sortsOfEnds } from "./vocabulary.ts";

export interface EndNode {
  nodeId: string;
  name: string;
  isPerson?: boolean;
}

/** A number, a short code such as "n12", or a hash. */
export const LOOKS_LIKE_ID = /^(#?\d+|[a-z]{1,6}[-_:]?\d+|[a-z]|[\da-f-]{16,}|(elem|NK)-\w+)$/i;

function birthYear(meta: Meta): string | undefined {
  return /(?:born|birth)[^,\d]{0,20}(?:\d\d? \w+ )?(\d{4})/i.exec(JSON.stringify(meta))?.[1];
}

/** Whether something that identifies them differs. */
function areDistinct(node: Node, meta: Meta, qid: string | undefined): boolean {
  const differ = <Value>(a: Value, b: Value): boolean => a !== undefined && b !== undefined && a !== b;
  const isPerson = ({ kind }: Meta): boolean | undefined => isPersonalKind(String(kind));
  return (
    differ(node.qid, qid) ||
    differ(birthYear(node.meta), birthYear(meta)) ||
    differ(isPerson(node.meta), isPerson(meta))
  );
}

/** Finds or makes the node for each entity of a file, and for each end of its links. */
export class GraphNodes {
  readonly counts: NodeCounts = { added: 0, updated: 0, unchanged: 0 };
  readonly #board: Corkboard;
  readonly #options: ReadFileOptions;
  readonly #schema: JsonSchema | undefined;

  readonly #byKey = new Map<string, EndNode>();
  readonly #taken = new Set<string>();
  readonly #nameCounts = new Map<string, number>();
  readonly #guessedKinds = new Map<string, string>();
  readonly #leftOut = new Set<string>();
  readonly #tally = { guessed: 0, namesakes: 0, byName: 0, byId: 0 };

  constructor(board: Corkboard, entities: Entity[], options: ReadFileOptions) {
    this.#board = board;
    this.#options = options;
    this.#schema = activeSchema(board, "node")?.json;

    for (const name of entities.map((entity) => foldName(entity.name)))
      this.#nameCounts.set(name, (this.#nameCounts.get(name) ?? 0) + 1);
  }

  /** Where the schema needs a kind that the file does not give, the links may: only people marry. */
  learnKinds(relations: () => Iterable<Relation>): void {
    if (requiredKinds(this.#schema).length === 0) return;
    const strengths = new Map<string, number>();
    for (const { ends, label } of relations()) {
      const sorts = sortsOfEnds(label);
      const isBetweenPeople = sorts[0] === "person" && sorts[1] === "person";
      for (const [at, { key, kind: given }] of ends.entries()) {
        const kind = given ?? sorts[at];
        // A company can be a director, but a person is never directed.
        const strength = given
          ? 6
          : isBetweenPeople
            ? 5
            : (isBareNoun(label) ? 1 : 3) + Number(kind === "organization");
        if (!kind || strength <= (strengths.get(key) ?? 0)) continue;
        strengths.set(key, strength);
        this.#guessedKinds.set(key, kind);
      }
    }
  }

  #metaOf(key: string, name: string, given: Meta): Meta {
    const fields = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const needsKind = fields.kind === undefined && requiredKinds(this.#schema).length > 0;
    const guess = needsKind && (looksLikeOrganization(name) ? "organization" : this.#guessedKinds.get(key));
    const { kind: preferred } = this.#options;
    const agrees = preferred && guess && (isPersonalKind(preferred) ?? false) === (guess === "person");
    const guessed = guess && !agrees ? nodeKindIn(this.#schema, guess) : undefined;
    if (guessed) this.#tally.guessed++;
    const kind = fields.kind ?? guessed ?? preferred;
    try {
      return fitNode(this.#schema, kind === undefined ? fields : { ...fields, kind }, this.#options, this.#leftOut);
    } catch (error) {
      throw error instanceof CorkboardError
        ? new CorkboardError(error.code, `"${oneLine(name, 60)}": ${error.message}`)
        : error;
    }
  }

  #remember(key: string, { nodeId, name, meta }: Node, outcome: keyof NodeCounts): EndNode {
    const end = { nodeId, name, isPerson: isPersonalKind(String(meta.kind)) };
    if (!this.#taken.has(nodeId)) this.counts[outcome]++;
    this.#taken.add(nodeId);
    this.#byKey.set(key, end);
    return end;
  }

  #ambiguous(name: string, nodes: Node[]): CorkboardError {
    const ids = nodes.map((node) => (node.private ? "a private node" : node.nodeId)).join(", ");
    return new CorkboardError(
      "ambiguous",
      `"${oneLine(name, 60)}" could be any of: ${oneLine(ids, 200)}. Write its id instead`,
    );
  }

  /** A file's ids mean nothing outside it, so one counts only where the name agrees too. */
  add(entity: Entity): void {
    const board = this.#board;
    const { key, name, aliases, qid } = entity;
    if (this.#byKey.has(key)) {
      if (foldName(this.#byKey.get(key)?.name ?? "") === foldName(name)) return;
      throw new CorkboardError("conflict", `the id "${oneLine(key, 60)}" was given to a different entry`);
    }
    const ownId = `${slugify(name).slice(0, 400) || "node"}-${sha256(key).slice(0, 6)}`;
    const isCalled = (node?: Node): boolean =>
      [node?.name ?? "", ...(node?.aliases ?? [])].some((each) => foldName(each) === foldName(name));
    const fits = (node?: Node): boolean => node !== undefined && !areDistinct(node, entity.fields, qid);
    const byId = [entity.nodeId, ownId].map((id) => (id ? nodeById(board, id) : undefined)).find(isCalled);
    const identified = byId ?? nodeById(board, (qid && nodeOfRecord(board, "wikidata", qid)) ?? "");
    const isTelling = this.#nameCounts.get(foldName(name)) === 1 && !entity.isPartlyNamed;
    const called = identified || !isTelling ? [] : nodesCalled(board, name);
    const named = called.filter((node) => fits(node) && !this.#taken.has(node.nodeId));
    if (named.length > 1) throw this.#ambiguous(name, named);
    const before = identified ?? named[0];
    const isFree = entity.nodeId !== undefined && !nodeById(board, entity.nodeId);
    const nodeId =
      before?.nodeId ?? (isFree ? entity.nodeId : isTelling && called.length === 0 ? idForName(board, name) : ownId);
    if (!before && (called.length > 0 || (this.#nameCounts.get(foldName(name)) ?? 0) > 1)) this.#tally.namesakes++;
    if (named[0]) this.#tally.byName++;
    const isOwn = before && before.nodeId === (byId && entity.nodeId);
    const keepsKind = before?.meta.kind !== undefined && !(isOwn && entity.fields.kind);
    const meta = this.#metaOf(key, name, keepsKind ? { ...entity.fields, kind: before.meta.kind } : entity.fields);
    const node = addNodeFrom(
      board,
      {
        nodeId,
        name: before?.name ?? name,
        aliases: before && !isCalled(before) ? [name, ...aliases].slice(0, 1000) : aliases,
        meta: isOwn ? meta : { ...meta, ...before?.meta },
        private: entity.private || (!before && this.#options.private),
      },
      "import",
    );
    const isNewQid = qid !== undefined && node.qid === undefined;
    if (isNewQid) setQid(board, node.nodeId, qid);
    this.#remember(
      key,
      node,
      !before ? "added" : isNewQid || canonicalJson(before) !== canonicalJson(node) ? "updated" : "unchanged",
    );
  }

  /** The node for the end of a link. `areIds` says that the file's ends are ids, so that an unknown one is no name. */
  end({ key, kind }: Relation["ends"][number], areIds: boolean): EndNode {
    const known = this.#byKey.get(key);
    if (known) return known;
    const board = this.#board;
    const hasNodes = this.#nameCounts.size > 0;
    // With a file of nodes, an id that it lacks must not find whoever has that id on the board.
    const byId = areIds && hasNodes ? undefined : nodeById(board, key);
    const called = byId && areIds ? [byId] : nodesCalled(board, key);
    if (called.length > 1 && !byId) throw this.#ambiguous(key, called);
    const node = called.length === 1 ? called[0] : byId;
    if (node && areIds && !hasNodes) this.#tally.byId++;
    if (node) return this.#remember(key, node, "unchanged");
    if (areIds || !/\p{L}/u.test(key)) {
      const advice = hasNodes
        ? "is in no file of nodes that was given"
        : "is an id. Give the file of nodes that these ids refer to, with `nodes`";
      throw new CorkboardError("invalid_input", `"${oneLine(key, 60)}" ${advice}`);
    }
    const meta = this.#metaOf(key, key, { kind });
    return this.#remember(
      key,
      addNodeFrom(board, { name: key, meta, private: this.#options.private }, "import"),
      "added",
    );
  }

  notes(): string[] {
    const { guessed, namesakes, byName, byId } = this.#tally;
    const notes = [
      guessed > 0 &&
        this.counts.added > 0 &&
        `The kind of ${plural(guessed, "node")} was judged from names and links. Check it with \`nodes\`.`,
      namesakes > 0 &&
        `${plural(namesakes, "node")} share a name with another, and were kept apart. \`merge\` those that are one.`,
      byName > 0 && `${plural(byName, "entry", "entries")} matched a node of the board by name.`,
      byId > 0 && `${plural(byId, "id")} matched a node of the board.`,
      this.#leftOut.size > 0 &&
        `The node schema has no field for these, which were left out: ${oneLine([...this.#leftOut].join(", "), 300)}.`,
    ];
    return notes.filter((note) => note !== false);
  }
}
