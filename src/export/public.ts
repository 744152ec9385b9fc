export { type ExportOptions, type ExportResult, exportBoard } from "./export-board.ts";
export { type DumpImport, importBoardDump } from "./board-dump.ts";
