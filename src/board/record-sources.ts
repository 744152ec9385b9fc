import { contentId } from "../text/hash.ts";
import type { Span } from "../text/span.ts";
import type { Mark } from "../text/structure.ts";
import type { Corkboard } from "./corkboard.ts";
import { type SourceText, storeSource } from "./fodder.ts";
import { currentNodeId } from "./node-list.ts";
import type { Meta } from "./records.ts";

/** Each line is a paragraph of its own. */
const BETWEEN_LINES = "\n\n";

/** A table or a register's reply, with a line of text for each thing that it says. */
interface RecordSource
  extends Pick<SourceText, "url" | "title" | "private" | "publisher" | "contentType" | "targetNodeIds"> {
  via: "import" | "lookup";
  /** Default: its text. */
  bytes?: Uint8Array;
  /** A `repeated` line only passes on what another source says, and so is no witness beside it. */
  lines: { text: string; marks?: Omit<Mark, "start">[]; repeated?: boolean }[];
  /** The independent source that it counts as. Default: that of its earlier versions. */
  witness?: string;
  licence?: string;
}

export interface StoredRecords {
  fodderId: string;
  witness: string;
  /** Where each line lies in the stored text. */
  spans: Span[];
}

function witnessAt(board: Corkboard, url: string): string | undefined {
  return board.db.value(
    "SELECT witness FROM fodder WHERE url = ? AND witness IS NOT NULL ORDER BY version LIMIT 1",
    url,
  );
}

export function storeRecords(board: Corkboard, { lines, witness, licence, ...source }: RecordSource): StoredRecords {
  let start = 0;
  const spans = lines.map(({ text }) => {
    const span = { start, end: start + text.length };
    start = span.end + BETWEEN_LINES.length;
    return span;
  });
  const marks = lines.flatMap(
    (line, at) => line.marks?.map((mark) => ({ ...mark, start: spans[at]?.start ?? 0 })) ?? [],
  );
  const speakers = spans.filter((_, at) => lines[at]?.repeated).map((span) => ({ ...span, name: "", quoted: true }));
  const text = lines.map((line) => line.text).join(BETWEEN_LINES);
  return board.db.write(() => {
    const earlier = witnessAt(board, source.url);
    const { fodderId, isNew } = storeSource(board, {
      ...source,
      text,
      bytes: source.bytes ?? Buffer.from(text),
      structure: { marks, ...(speakers.length > 0 && { speakers }) },
    });
    const sql = "UPDATE fodder SET witness = coalesce(?, witness), licence = ? WHERE fodder_id = ?";
    if (isNew) board.db.run(sql, witness ?? earlier ?? null, licence ?? null, fodderId);
    return { fodderId, spans, witness: witnessAt(board, source.url) ?? fodderId };
  });
}

/** The lines of a source's newest version. None for a document, and undefined if there is no such source. */
export function storedLines(board: Corkboard, url: string): Set<string> | undefined {
  const sql = "SELECT iif(via = 'import', text, '') FROM fodder WHERE url = ? ORDER BY version DESC LIMIT 1";
  const text = board.db.value<string>(sql, url);
  return text === undefined ? undefined : new Set(text.split(BETWEEN_LINES));
}

export function claimKey(quote: string, nodeIds: string[], { kind }: Meta): string {
  return contentId("q", quote, nodeIds.toSorted(), kind ?? null);
}

/** The `claimKey` of each statement from a source's other versions. A row that did not change is not stored again. */
export function claimsOfOtherVersions(board: Corkboard, fodderId: string): Set<string> {
  const rows = board.db.all<{ quote: string; targets: string; meta: string }>(
    `SELECT quote, target_node_ids AS targets, meta FROM fodder JOIN statements USING (fodder_id) JOIN quotes USING (statement_id)
     WHERE url = (SELECT url FROM fodder WHERE fodder_id = $id) AND fodder_id <> $id`,
    { id: fodderId },
  );
  const current = (targets: string): string[] =>
    (JSON.parse(targets) as string[]).map((nodeId) => currentNodeId(board, nodeId));
  return new Set(rows.map(({ quote, targets, meta }) => claimKey(quote, current(targets), JSON.parse(meta))));
}

export function hasMemo(board: Corkboard, memoId: string): boolean {
  return board.db.value("SELECT 1 FROM memos WHERE memo_id = ?", memoId) === 1;
}

export function lastSourceNumber(board: Corkboard): number {
  return board.db.value<number>("SELECT max(seq) FROM fodder") ?? 0;
}

/** The blobs that nothing needs if the sources after this one are rolled back. */
export function blobsOnlyOfSourcesAfter(board: Corkboard, seq: number): string[] {
  const sql = `SELECT sha256 FROM fodder f WHERE seq > $seq AND sha256 IS NOT NULL
    AND NOT EXISTS (SELECT 1 FROM fodder WHERE sha256 = f.sha256 AND seq <= $seq)`;
  return board.db.column(sql, { seq });
}
