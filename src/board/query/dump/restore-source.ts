import { existsSync } from "node:fs";
import { contentId, sha256 } from "../../../text/hash.ts";
import { isWebUrl } from "../../../text/url.ts";
import { blobPath } from "../../blobs.ts";
import { setSourcePrivate, storeSource } from "../../fodder.ts";
import { type Restoration, refuse } from "./restoration.ts";
import type { DumpRow } from "./rows.ts";

interface Version {
  fodder_id: string;
  version: number;
  status: string;
  private: number;
  witness: string | null;
  text_sha256: string | null;
}

/** Columns that `storeSource` sets. The others are copied from the dump. */
const COMPUTED_COLUMNS = [
  "fodder_id",
  "url",
  "version",
  "status",
  "private",
  "witness",
  "sha256",
  "text_sha256",
  "text",
];

/** A source's raw bytes, once its hashes are found to be right. A dump leaves out bytes that are just its text. */
function checkedBytes(restoration: Restoration, row: DumpRow, text: string, bytes: Uint8Array | undefined): Uint8Array {
  if (sha256(text) !== row.text_sha256) refuse(`the text of ${row.fodder_id} does not match its hash`);
  if (bytes && sha256(bytes) !== row.sha256) refuse(`the bytes of ${row.fodder_id} do not match their hash`);
  if (!bytes && row.sha256 !== row.text_sha256)
    restoration.notice("Sources that came without their raw bytes, for which their text stands in");
  return bytes ?? Buffer.from(text);
}

function storeText(restoration: Restoration, row: DumpRow, text: string, bytes: Uint8Array): string {
  const { board, witnesses } = restoration;
  const path = blobPath(board, sha256(bytes));
  if (!existsSync(path)) restoration.newBlobs.push(path);
  const about = { url: String(row.url), title: String(row.title ?? ""), author: row.author?.toString() };
  const { fodderId } = storeSource(board, { ...about, text, bytes, via: "import" });
  const found = board.db.value<string>("SELECT witness FROM fodder WHERE fodder_id = ?", fodderId) ?? fodderId;
  // A dump can say that two sources are copies, but not that copies are independent.
  const claimed = String(row.witness ?? row.fodder_id);
  const witness =
    found !== fodderId ? found : (witnesses.get(claimed) ?? (claimed === row.fodder_id ? found : claimed));
  witnesses.set(claimed, witness);
  const kept = Object.entries({ ...row, title: undefined }).filter(
    ([name, value]) => value !== undefined && !COMPUTED_COLUMNS.includes(name),
  );
  const assignments = [...kept, ["witness", witness] as const];
  board.db.run(
    `UPDATE fodder SET ${assignments.map(([name]) => `${name} = ?`)} WHERE fodder_id = ?`,
    ...assignments.map(([, value]) => value ?? null),
    fodderId,
  );
  return fodderId;
}

/** Other text for a URL that the board has becomes a new version of it. */
export function restoreSource(restoration: Restoration, row: DumpRow, given: Uint8Array | undefined): boolean {
  const { board } = restoration;
  const url = String(row.url);
  const text = row.text?.toString();
  if ((row.status === "ok") !== (text !== undefined))
    refuse(`${row.fodder_id} must have text exactly if its status is ok`);
  if (text === undefined && (row.sha256 ?? row.text_sha256 ?? row.witness))
    refuse(`${row.fodder_id} has a hash but no text`);
  if (row.status === "pending" && !isWebUrl(url)) refuse(`${row.fodder_id} waits to be fetched, but is not on the web`);
  const bytes = text === undefined ? undefined : checkedBytes(restoration, row, text, given);

  const columns = "fodder_id, version, status, private, witness, text_sha256";
  const versions = board.db.all<Version>(`SELECT ${columns} FROM fodder WHERE url = ? ORDER BY version DESC`, url);
  const [latest] = versions;
  const version = Number(row.version ?? 1);
  const hasRoom = !latest || (latest.status === "ok" && latest.version < version);
  const existing = bytes
    ? versions.find((other) => other.text_sha256 === row.text_sha256)
    : hasRoom
      ? undefined
      : latest;
  let fodderId = existing?.fodder_id ?? contentId("f", url, version);
  if (existing?.witness) restoration.witnesses.set(String(row.witness), existing.witness);
  if (!existing && hasRoom) {
    const place = {
      fodder_id: fodderId,
      url,
      version,
      private: latest?.private ?? 0,
      created_at: row.created_at ?? null,
    };
    restoration.insert("fodder", bytes ? { ...place, status: "pending" } : { ...row, ...place });
  }
  if (!existing && text !== undefined && bytes) fodderId = storeText(restoration, row, text, bytes);
  if (row.private) setSourcePrivate(board, url, true);
  restoration.ids.fodder_id.set(String(row.fodder_id), fodderId);
  return !existing;
}
