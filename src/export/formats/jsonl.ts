import { readFileSync } from "node:fs";
import { blobPath, checkBlob } from "../../board/blobs.ts";
import { attachmentsOf } from "../../board/files/attachments.ts";
import { withholderOf } from "../../board/privacy/gate.ts";
import { countRows, dumpRows } from "../../board/query/dump/rows.ts";
import { RECORD_TABLES } from "../../board/query/tables.ts";
import { memoSchemaHash } from "../../board/schemas.ts";
import { plural } from "../../text/printable.ts";
import { WITHHOLDS_NOTHING } from "../../text/withhold.ts";
import { DUMP_FORMAT, DUMP_SIGNATURE } from "../dump-file.ts";
import type { FileFormat } from "../format.ts";
import { PublicRows } from "../public-rows.ts";

/** One JSON line. Unicode line separators are escaped, because some programs split lines at them. */
function line(value: object): string {
  const json = JSON.stringify(value);
  return `${json.replace(/[\x85\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
}

/** A full dump: a header, every row of every non-derived table, and a final row count that reveals truncation. */
export const jsonl: FileFormat = {
  wholeBoard: true,
  signature: DUMP_SIGNATURE,
  *write({ board, includePrivate, notes, progress }) {
    yield line({ corkboard: "board", format: DUMP_FORMAT, memoSchema: memoSchemaHash(board) });
    let rows = 0;
    let lostBlobs = 0;
    let withheldBlobs = 0;
    const withholder = withholderOf(board, includePrivate);
    const gate = withholder === WITHHOLDS_NOTHING ? undefined : new PublicRows(withholder);
    progress.total = countRows(board, RECORD_TABLES);
    for (const table of RECORD_TABLES) {
      for (const stored of dumpRows(board, table, includePrivate)) {
        progress.done++;
        const row = gate ? gate.pass(table.name, stored) : stored;
        if (!row) continue;
        const hash = typeof row.sha256 === "string" && row.sha256 !== row.text_sha256 ? row.sha256 : undefined;
        const isKept = hash !== undefined && checkBlob(board, hash) === "ok";
        if (hash && !isKept) lostBlobs++;
        const bytes = isKept ? readFileSync(blobPath(board, hash)) : undefined;
        const holdsPrivate =
          bytes && !includePrivate && attachmentsOf(board, String(row.url)).some((each) => each.private);
        const isShown = bytes && !holdsPrivate && (gate?.mayShow(bytes) ?? true);
        if (bytes && !isShown) withheldBlobs++;
        yield line({
          table: table.name,
          row,
          bytes: isShown ? bytes.toString("base64") : undefined,
        });
        rows++;
      }
    }
    yield line({ end: rows });
    if (gate?.leftOut.size) {
      const counts = [...gate.leftOut].map(([table, count]) => `${count} of ${table}`).join(", ");
      notes.push(
        `A dump must be exact, so these rows are left out, which name a private node or rest on one that does: ${counts}.`,
      );
    }
    if (withheldBlobs > 0)
      notes.push(
        `The raw bytes of ${plural(withheldBlobs, "source")} are left out: they may name a private node, or hold a private attachment.`,
      );
    if (lostBlobs > 0) {
      notes.push(`The raw bytes of ${plural(lostBlobs, "source")} are missing or damaged: \`verify\` names them.`);
    }
  },
};
