import type { Corkboard } from "../../../board/corkboard.ts";
import { CorkboardError } from "../../../errors.ts";
import type { Entity, Graph, Relation } from "../../../read/tables/graph.ts";
import { textOf } from "../../../read/tables/table.ts";
import { plural } from "../../../text/printable.ts";
import { isOwnExport, lettersOf } from "../columns.ts";
import type { ReadFileOptions, Table } from "../find-table.ts";
import type { ImportCounts } from "../options.ts";
import { inFile, Problems } from "../problems.ts";
import type { ImportFile } from "../read-file.ts";
import { booleanOf } from "../values.ts";
import { GraphNodes, LOOKS_LIKE_ID } from "./graph-nodes.ts";
import { type LinkColumns, linkColumns } from "./link-columns.ts";
import { entitiesBeside, entitiesOf, formatOf, linkReader } from "./link-rows.ts";
import { exportedMemos, isOwnEdgeList, loneMemos } from "./own-export.ts";
import { LinkWriter } from "./store-links.ts";

export type NodeFile = ImportFile & { table: Table };

const EXPORT_NOTE = "Each memo now quotes this export. Only a JSON Lines export brings its own sources and reviews.";

function addEntities(nodes: GraphNodes, entities: Entity[], unit: string): void {
  const problems = new Problems(unit);
  for (const entity of entities) problems.attempt(entity.number, () => nodes.add(entity));
  problems.throwIfAny();
}

/** The file's bytes are stored whole, so one private row makes it a private source. */
function isPrivateFile(hasPrivateRow: boolean, options: ReadFileOptions): boolean {
  if (hasPrivateRow && !options.private)
    options.notes.push("Some of it is marked private, so the file and all its links are.");
  return hasPrivateRow || options.private === true;
}

/** Imports FollowTheMoney, GEDCOM or vCard, inside the caller's transaction. */
export function importGraph(
  board: Corkboard,
  file: ImportFile & { graph: Graph },
  options: ReadFileOptions,
): ImportCounts {
  const { entities, relations, unit } = file.graph;
  if (entities.length === 0)
    throw new CorkboardError("unreadable", ["It holds nobody with a name.", ...options.notes].join(" "));
  const nodes = new GraphNodes(board, entities, options);
  nodes.learnKinds(() => relations);
  addEntities(nodes, entities, unit);
  options.notes.push(...nodes.notes());
  if (relations.length === 0) return { holds: "nodes", ...nodes.counts, skipped: 0 };
  const [writer, problems] = [new LinkWriter(board, options), new Problems(unit)];
  const source = {
    ...file,
    unit,
    private: isPrivateFile(
      entities.some((entity) => entity.private),
      options,
    ),
  };
  writer.write({
    file: source,
    relations: () => relations,
    isExport: relations.some(({ exported }) => exported),
    nodeFor: (end) => nodes.end(end, true),
    format: { decimal: "." },
    problems,
  });
  problems.throwIfAny();
  options.notes.push(...writer.notes(unit), ...(relations[0]?.exported ? [EXPORT_NOTE] : []));
  return writer.result(nodes.counts);
}

function writeLoneMemos(writer: LinkWriter, nodes: GraphNodes, file: NodeFile, options: ReadFileOptions): void {
  if (!isOwnExport(file.table.columns)) return;
  const problems = new Problems("Row");
  const source = { ...file, unit: "Row", private: options.private === true } as const;
  writer.write({
    file: source,
    relations: () => loneMemos(file.table, problems),
    isExport: true,
    nodeFor: (end) => nodes.end(end, true),
    format: {},
    problems,
  });
  problems.throwIfAny();
}

/** Imports the memos on single nodes that our own nodes.csv holds, once its nodes are on the board. */
export function importOwnMemos(board: Corkboard, file: NodeFile, options: ReadFileOptions): void {
  if (!isOwnExport(file.table.columns)) return;
  const writer = new LinkWriter(board, options);
  writeLoneMemos(writer, new GraphNodes(board, [], options), file, options);
  if (writer.counts.added > 0)
    options.notes.push(`It also holds ${plural(writer.counts.added, "memo")} on single nodes.`);
}

function endsAreIds({ columns, rows }: Table, { ends }: LinkColumns, entities: Entity[]): boolean {
  if (ends.every(({ key }) => /^nodeid|id$/.test(lettersOf(columns[key]?.header ?? "")))) return true;
  const keys = rows.slice(0, 200).flatMap(({ cells }) => ends.map(({ key }) => textOf(cells[key])));
  const ids = new Set(entities.filter(({ key, name }) => key !== name).map(({ key }) => key));
  return keys.filter((key) => ids.has(key) || LOOKS_LIKE_ID.test(key)).length * 2 > keys.length;
}

/** Imports an edge list, with the tables of nodes that it refers to, inside the caller's transaction. */
export function importEdgeList(
  board: Corkboard,
  file: NodeFile,
  nodeFiles: NodeFile[],
  options: ReadFileOptions,
): ImportCounts {
  const { table } = file;
  const layout = linkColumns(table);
  const lists = nodeFiles.map((each) => {
    const where = each.name === file.name ? "its nodes" : each.name;
    return { where, unit: each.table.unit, entities: inFile(where, () => entitiesOf(each.table, options)) };
  });
  if (lists.length === 0) lists.push({ where: file.name, unit: table.unit, entities: entitiesBeside(table, layout) });
  const entities = lists.flatMap((list) => list.entities);
  const problems = new Problems(table.unit);
  const format = formatOf(table, layout, options);
  const read = linkReader(table, layout, new Map(entities.map(({ key, name }) => [key, name])), format);
  const own = isOwnEdgeList(table) ? exportedMemos(table, problems) : undefined;
  function* relations(found: Problems): Generator<Relation> {
    if (own) return yield* own.relations;
    for (const row of table.rows) yield* found.attempt(row.number, () => read(row)) ?? [];
  }

  const nodes = new GraphNodes(board, entities, options);
  nodes.learnKinds(() => relations(new Problems(table.unit)));
  for (const list of lists) inFile(list.where, () => addEntities(nodes, list.entities, list.unit));
  const privateAt = table.columns.findIndex(({ role }) => role === "private");
  const hasPrivateRow =
    privateAt >= 0 &&
    table.rows.some(
      ({ number, cells }) => cells[privateAt] && problems.attempt(number, () => booleanOf(cells[privateAt] ?? "")),
    );
  const isPrivate = isPrivateFile(hasPrivateRow || entities.some((entity) => entity.private), options);
  const areIds = own !== undefined || endsAreIds(table, layout, entities);
  const writer = new LinkWriter(board, options);
  const source = { ...file, unit: table.unit, sheet: table.sheet, private: isPrivate };
  writer.write({
    file: source,
    relations,
    isExport: own !== undefined,
    nodeFor: (end) => nodes.end(end, areIds),
    format,
    problems,
  });
  problems.throwIfAny();
  for (const each of nodeFiles) inFile(each.name, () => writeLoneMemos(writer, nodes, each, options));
  options.notes.push(...nodes.notes(), ...writer.notes(table.unit));
  if (own && writer.counts.added > 0) options.notes.push(EXPORT_NOTE);
  if (own?.rejected) options.notes.push(`Skipped ${plural(own.rejected, "row")} of rejected memos.`);
  writer.counts.skipped += own?.rejected ?? 0;
  return writer.result(nodes.counts);
}
