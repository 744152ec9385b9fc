import type { Corkboard } from "../board/corkboard.ts";
import { queueSource } from "../board/fodder.ts";
import { now } from "../board/info.ts";
import { storeRecords } from "../board/record-sources.ts";
import type { Node } from "../board/records.ts";
import { linesQuotedFor, type RegisterName } from "../board/registers.ts";
import { activeSchema } from "../board/schemas.ts";
import { storeClaim } from "../board/store-claim.ts";
import { CorkboardError } from "../errors.ts";
import { MemoFitter, sentenceOf } from "../import/tables/relations/fit-memo.ts";
import { oneLine } from "../text/printable.ts";
import type { Span } from "../text/span.ts";
import { isWebUrl, sourceUrl } from "../text/url.ts";
import type { Listing, Party, RegisterRecord, Reply } from "./register.ts";
import { REGISTERS } from "./registry.ts";
import type { RecordResult } from "./result.ts";
import { noteCandidate, targetFor } from "./targets.ts";

type Counts = Pick<RecordResult, "added" | "known" | "held" | "references" | "notes">;

/** The fields that have a value. A register writes an unknown month or day as 00. */
function fieldsOf({ fields = {} }: Listing): Record<string, string> {
  const tidy = (field: string, value: string): string =>
    /^(date|from|until)$/.test(field)
      ? (/^\d{4}(-\d\d){0,2}/.exec(value)?.[0].replace(/(-00)+$/, "") ?? "")
      : oneLine(value, 300);
  return Object.fromEntries(
    Object.entries(fields).flatMap(([field, value]) =>
      value && tidy(field, value) ? [[field, tidy(field, value)]] : [],
    ),
  );
}

function lineOf(title: string, listing: Listing): string {
  const names = [listing.from, listing.to].map(({ name, id }) => (id ? `${name} (${id})` : name));
  const fields = Object.entries(fieldsOf(listing)).map(([field, value]) => `${field}: ${value}`);
  const references = [...new Set(listing.references)].map((url) => `reference: ${url}`);
  return oneLine(
    [`${title} lists: ${sentenceOf(names, listing.label)}`, ...fields, ...(listing.remarks ?? []), ...references]
      .filter(Boolean)
      .join("; "),
  );
}

/** Stores a record's replies as sources and its relations as claims, inside the caller's transaction. */
export function storeRecord(
  board: Corkboard,
  node: Node,
  register: RegisterName,
  record: RegisterRecord,
  queueReferences = false,
): Counts {
  const { title, licence } = REGISTERS[register];
  const schema = activeSchema(board, "memo")?.json;
  const fitter = new MemoFitter(schema);
  const counts: Counts = { added: 0, known: 0, held: 0, references: 0, notes: [] };
  const [unfit, problems, references] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const quoted = linesQuotedFor(board, node.nodeId, register);

  const storeListing = (listing: Listing, fodderId: string, span: Span): void => {
    const kind = fitter.kindOf(listing.label);
    if (!kind) return void unfit.add(listing.label);
    const parties: Party[] = kind.reversed ? [listing.to, listing.from] : [listing.from, listing.to];
    const targets = parties.map((party) =>
      party.id === record.id ? { nodeId: node.nodeId } : targetFor(board, register, party, record),
    );
    const sentence = sentenceOf([listing.from.name, listing.to.name], listing.label);
    const summary = `${title} lists: ${sentence} (read ${now().slice(0, 10)}).`;
    const { meta, symmetric } = fitter.fit({ fields: fieldsOf(listing) }, kind, summary, { decimal: "." });
    const claim = {
      targets,
      fodderId,
      symmetric,
      quotes: [span],
      stance: listing.stance ?? "stated",
      madeBy: `register:${register}`,
    };
    const { outcome } = storeClaim(board, { ...claim, meta: schema ? meta : { ...meta, summary } });
    counts[outcome === "held" || outcome === "known" ? outcome : "added"]++;
    for (const [at, target] of targets.entries()) noteCandidate(board, register, target, parties[at]);
  };

  const listings = record.listings.filter(({ from, to }) => from.name.trim() && to.name.trim() && from.id !== to.id);
  for (const reply of new Set<Reply>(listings.map((listing) => listing.reply))) {
    const own = listings.filter((listing) => listing.reply === reply);
    const lines = own.map((listing, at) => {
      return {
        text: lineOf(title, listing),
        repeated: listing.copied,
        marks: [{ unit: "line", label: String(at + 1) } as const],
      };
    });
    const { fodderId, spans } = storeRecords(board, {
      ...{
        url: reply.url,
        title: `${title}: ${record.name} (${record.id})`,
        publisher: title,
        licence,
        lines,
        via: "lookup",
      },
      ...{ bytes: Buffer.from(reply.text), contentType: "application/json", targetNodeIds: [node.nodeId] },
      // A relation that is listed in the records of both its ends has still only one witness.
      witness: `register:${register}`,
    });
    for (const [at, listing] of own.entries()) {
      for (const url of listing.references?.filter(isWebUrl) ?? []) references.add(sourceUrl(url));
      try {
        if (quoted.has(lines[at]?.text ?? "")) counts.known++;
        else board.db.write(() => storeListing(listing, fodderId, spans[at] as Span));
      } catch (error) {
        if (!(error instanceof CorkboardError) || !["schema_mismatch", "invalid_input"].includes(error.code))
          throw error;
        problems.add(`"${listing.label}" was not stored: ${error.message}`);
      }
    }
  }
  for (const url of queueReferences ? references : []) queueSource(board, { url, targetNodeIds: [node.nodeId] });
  const missing =
    unfit.size > 0 && `The memo schema has no kind for: ${[...unfit].join(", ")}. Add one, and look it up again.`;
  const notes = [...(record.notes ?? []), missing, ...[...problems].slice(0, 3)].filter((note) => note !== false);
  return { ...counts, references: references.size, notes };
}
