import { fingerprint } from "../text/copies.ts";
import { contentId, sha256 } from "../text/hash.ts";
import { oneLine } from "../text/printable.ts";
import { indexableText } from "../text/search-terms.ts";
import type { Structure } from "../text/structure.ts";
import { wordKeys } from "../text/words.ts";
import { storeBlob } from "./blobs.ts";
import type { Corkboard } from "./corkboard.ts";
import { now } from "./info.ts";
import { refreshMemosOfFodder } from "./memo-groups.ts";
import { logRun } from "./runs.ts";
import { storeFingerprint, witnessOfCopy } from "./witnesses.ts";
import { storeWordBoxes } from "./word-boxes.ts";

interface SourceAddress {
  url: string;
  title?: string;
  /** Ids of existing nodes. */
  targetNodeIds?: string[];
  private?: boolean;
}

export interface SourceText extends SourceAddress {
  text: string;
  /** What the text was read from. */
  bytes: Uint8Array;
  via: string;
  contentType?: string;
  readerVersion?: string;
  pageStarts?: number[];
  structure?: Structure;
  wordBoxes?: Uint32Array[];
  /** The independent source that it counts as, where the caller knows. Otherwise copies are looked for. */
  witness?: string;
  publisher?: string;
  author?: string;
  publishedAt?: string;
  language?: string;
  finalUrl?: string;
  snapshotUrl?: string;
  snapshotAt?: string;
}

interface StoredSource {
  fodderId: string;
  /** False when the board already had it. */
  isNew: boolean;
}

interface Version {
  seq: number;
  fodder_id: string;
  version: number;
  status: string;
  private: number;
  witness: string | null;
  sha256: string | null;
  text_sha256: string | null;
}

function versionsOf(board: Corkboard, url: string): Version[] {
  const columns = "seq, fodder_id, version, status, private, witness, sha256, text_sha256";
  return board.db.all(`SELECT ${columns} FROM fodder WHERE url = ? ORDER BY version DESC`, url);
}

/** The columns that say what a source holds. */
const CONTENT =
  `status witness author published_at language via fetched_at final_url snapshot_url snapshot_at content_type
  sha256 text_sha256 reader_version page_starts publisher text`.split(/\s+/);
const INSERT_VERSION = `INSERT INTO fodder (fodder_id, url, version, private, title, created_at, ${CONTENT.join(", ")})
  VALUES (?, ?, ?, ?, ?, ?${", ?".repeat(CONTENT.length)})`;
const FILL_VERSION = `UPDATE fodder SET reason = NULL, retry_at = NULL, title = coalesce(nullif(?, ''), title),
  ${CONTENT.map((column) => `${column} = ?`).join(", ")} WHERE seq = ?`;

/** The values of `CONTENT`, by column, for the source that has this id. */
type Content = (fodderId: string) => Record<string, string | undefined>;
type Row = Pick<Version, "seq" | "fodder_id">;

function valuesOf(content: Content, fodderId: string): (string | null)[] {
  const values = content(fodderId);
  return CONTENT.map((column) => values[column] ?? null);
}

function insertVersion(board: Corkboard, source: SourceAddress, content: Content, previous?: Version): Row {
  const version = (previous?.version ?? 0) + 1;
  const fodderId = contentId("f", source.url, version);
  const { rowId } = board.db.run(
    INSERT_VERSION,
    ...[fodderId, source.url, version, previous?.private ?? 0, oneLine(source.title ?? "", 500), now()],
    ...valuesOf(content, fodderId),
  );
  const inherit = `INSERT INTO fodder_targets (fodder_id, node_id)
   SELECT ?, node_id FROM fodder_targets WHERE fodder_id = ? ORDER BY rowid`;
  if (previous) board.db.run(inherit, fodderId, previous.fodder_id);
  return { seq: rowId, fodder_id: fodderId };
}

/** Sets the privacy of every version of a URL, and updates the memos that cite them. */
export function setSourcePrivate(board: Corkboard, url: string, isPrivate: boolean): void {
  board.db.write(() => {
    for (const version of versionsOf(board, url).filter((row) => (row.private === 1) !== isPrivate)) {
      board.db.run("UPDATE fodder SET private = ? WHERE seq = ?", isPrivate ? 1 : 0, version.seq);
      // A public copy that was skipped as a duplicate of this source may now need to be read.
      board.db.run(
        "INSERT OR IGNORE INTO unindexed (fodder_id) SELECT fodder_id FROM fodder WHERE witness = ?",
        version.witness,
      );
      refreshMemosOfFodder(board, version.fodder_id);
    }
  });
}

function attach(board: Corkboard, fodderId: string, source: SourceAddress): void {
  for (const nodeId of source.targetNodeIds ?? []) {
    board.db.run("INSERT OR IGNORE INTO fodder_targets (fodder_id, node_id) VALUES (?, ?)", fodderId, nodeId);
  }
  if (source.private) setSourcePrivate(board, source.url, true);
}

/** Puts a URL in the fetch queue, unless the board knows it already. */
export function queueSource(board: Corkboard, source: SourceAddress): StoredSource {
  return board.db.write(() => {
    const [latest] = versionsOf(board, source.url);
    const fodderId = (latest ?? insertVersion(board, source, () => ({ status: "pending" }))).fodder_id;
    attach(board, fodderId, source);
    return { fodderId, isNew: !latest };
  });
}

/** `words` is the `indexableText` of the source's text. */
export function indexWords(
  board: Corkboard,
  seq: number,
  { title, author = "", words }: { title: string; author?: string; words: string },
): void {
  const sql = "INSERT INTO fodder_fts (rowid, title, text) VALUES (?, ?, ?)";
  board.db.run(sql, seq, indexableText(title), `${indexableText(author)} ${words}`);
}

/** A source whose row is stored, and whose words and bytes are not yet. */
type Unfinished = Parameters<typeof indexWords>[2] & {
  seq: number;
  fodderId: string;
  textHash: string;
  bytes: Uint8Array;
  bytesHash: string;
};
const batches = new WeakMap<Corkboard, Map<number, Unfinished>>();

/** One kind of work at a time, which is much quicker than one source at a time. */
function finish(board: Corkboard, sources: Unfinished[]): void {
  for (const { bytes, bytesHash } of sources) storeBlob(board, bytes, bytesHash);
  for (const source of sources) indexWords(board, source.seq, source);
}

/**
 * Runs `work`, which stores many sources, in one transaction. They can be searched once it ends: the full-text index
 * writes itself out at every savepoint, so it is far cheaper to fill it last. `storeSource` sets no savepoint of its own
 * here, so `work` may catch its errors only outside a nested `write`.
 */
export function storeInBatch<Result>(board: Corkboard, work: () => Result): Result {
  if (batches.has(board)) return board.db.write(work);
  return board.db.write(() => {
    const batch = new Map<number, Unfinished>();
    batches.set(board, batch);
    try {
      const result = work();
      // `work` may have rolled a source back.
      const sql = "SELECT 1 FROM fodder WHERE seq = ? AND fodder_id = ? AND text_sha256 = ?";
      const isKept = ({ seq, fodderId, textHash }: Unfinished): boolean =>
        board.db.value(sql, seq, fodderId, textHash) === 1;
      finish(board, [...batch.values()].filter(isKept));
      return result;
    } finally {
      batches.delete(board);
    }
  });
}

/** Keeps the first structure that a text is given. One stored by an older reader has none. */
function storeStructure(board: Corkboard, fodderId: string, structure: Structure | undefined): void {
  if (!structure?.marks?.length && !structure?.speakers?.length && !structure?.ocr) return;
  const sql = "INSERT OR IGNORE INTO fodder_structure (fodder_id, structure) VALUES (?, ?)";
  board.db.run(sql, fodderId, JSON.stringify(structure));
}

/** Stores a source's text. It fills the URL's empty row if there is one; other text for the URL is a new version. */
export function storeSource(board: Corkboard, source: SourceText): StoredSource {
  // SQLite would change a lone surrogate, and with it the hash.
  const text = source.text.toWellFormed();
  const { bytes } = source;
  const [textHash, bytesHash] = [sha256(text), sha256(bytes)];
  const keys = wordKeys(text);
  const hashes = fingerprint(keys);
  const copied = source.witness ?? witnessOfCopy(board, text, hashes);
  const batch = batches.get(board);
  const store = (): StoredSource => {
    const versions = versionsOf(board, source.url);
    const same = versions.find((version) => version.text_sha256 === textHash);
    if (same) {
      // The same text in other bytes keeps its first original.
      if (same.sha256 === bytesHash) storeBlob(board, bytes, bytesHash);
      storeStructure(board, same.fodder_id, source.structure);
      attach(board, same.fodder_id, source);
      return { fodderId: same.fodder_id, isNew: false };
    }
    const [latest] = versions;
    // Versions of a web page count as one independent source (witness). Files with the same name may be unrelated.
    const earlier = source.url.startsWith("file:") ? undefined : versions.find((version) => version.witness)?.witness;
    const title = oneLine(source.title ?? "", 500);
    const content: Content = (fodderId) => ({
      status: "ok",
      witness: source.witness ?? earlier ?? copied ?? fodderId,
      author: source.author,
      publisher: source.publisher,
      published_at: source.publishedAt,
      language: source.language,
      via: source.via,
      fetched_at: now(),
      final_url: source.finalUrl,
      snapshot_url: source.snapshotUrl,
      snapshot_at: source.snapshotAt,
      content_type: source.contentType,
      sha256: bytesHash,
      text_sha256: textHash,
      reader_version: source.readerVersion,
      page_starts: source.pageStarts && JSON.stringify(source.pageStarts),
      text,
    });
    const empty = latest?.status === "ok" ? undefined : latest;
    if (empty) board.db.run(FILL_VERSION, title, ...valuesOf(content, empty.fodder_id), empty.seq);
    const row = empty ?? insertVersion(board, source, content, latest);
    storeStructure(board, row.fodder_id, source.structure);
    if (source.wordBoxes) storeWordBoxes(board, row.fodder_id, source.wordBoxes);
    const { seq, fodder_id: fodderId } = row;
    const rest = { seq, fodderId, textHash, title, author: source.author, words: keys.join(" "), bytes, bytesHash };
    if (batch) batch.set(seq, rest);
    else finish(board, [rest]);
    storeFingerprint(board, row.seq, hashes);
    // Many sources often come before any node. The first nodes bring back the sources that may name them.
    if (!batch || board.db.value("SELECT 1 FROM nodes LIMIT 1")) {
      board.db.run("INSERT OR IGNORE INTO unindexed (fodder_id) VALUES (?)", row.fodder_id);
    }
    attach(board, row.fodder_id, source);
    logRun(board, { step: "scrape", action: "store_source", subject: row.fodder_id, detail: { via: source.via } });
    return { fodderId: row.fodder_id, isNew: true };
  };
  return batch ? store() : board.db.write(store);
}
