export type { SourceMatch } from "../board/full-text.ts";
export { and, match, not, or, type Predicate, type Where } from "../board/query/predicate.ts";
export { type DumpImport, importBoardDump } from "../export/board-dump.ts";
export { type ExportOptions, type ExportResult, exportBoard } from "../export/export-board.ts";
export { type Community, findBrokers, findCentralNodes, findCommunities, type Ranking } from "./analysis.ts";
export { findInSources } from "./find-in-sources.ts";
export { listNeighbours, type Neighbour } from "./neighbours.ts";
export { findPaths, type Path, type Paths } from "./paths.ts";
