import type { Node } from "../../board/records.ts";
import { meaningOf } from "../../import/tables/relations/vocabulary.ts";
import { sumOf } from "../../import/tables/values.ts";
import { EXPORT_PREFIX, type FtmMemoData, type FtmNodeData } from "../../read/tables/ftm.ts";
import { sha256 } from "../../text/hash.ts";
import { isWebUrl } from "../../text/url.ts";
import { kindOf } from "../columns.ts";
import type { FileFormat } from "../format.ts";
import { type Edge, type ExportedMemo, edgesOf, evidenceText, textOf } from "../selection.ts";

/** The FollowTheMoney schema for each node kind. Other kinds become LegalEntity (a person or an organization). */
const THINGS = new Map([
  ["person", "Person"],
  ["organization", "Organization"],
  ["organisation", "Organization"],
  ["company", "Company"],
  ["public_body", "PublicBody"],
  ["place", "Address"],
  ["event", "Event"],
  ["work", "Article"],
  ["asset", "Asset"],
]);

/** The schemata that are not captioned by `name`. */
const CAPTIONS = new Map([
  ["Address", "full"],
  ["Article", "title"],
]);

const PEOPLE = ["Person"];
const ORGANIZATIONS = ["Organization", "Company", "PublicBody"];
const LEGAL_ENTITIES = [...PEOPLE, ...ORGANIZATIONS, "LegalEntity"];

interface LinkSchema {
  schema: string;
  /** The property for each end, and the schemata that it allows. */
  from: [string, string[]?];
  to: [string, string[]?];
  /** The property that says what the link is. */
  caption: string;
}

const UNKNOWN_LINK: LinkSchema = { schema: "UnknownLink", from: ["subject"], to: ["object"], caption: "role" };

/** The link schema for each memo kind. Only kinds whose target order is known are listed. */
const LINKS: (LinkSchema & { kinds: string[] })[] = [
  {
    kinds: ["married", "family", "relative_of", "sibling_of"],
    schema: "Family",
    from: ["person", PEOPLE],
    to: ["relative", PEOPLE],
    caption: "relationship",
  },
  {
    kinds: ["knew", "associate", "associate_of", "friend_of"],
    schema: "Associate",
    from: ["person", PEOPLE],
    to: ["associate", PEOPLE],
    caption: "relationship",
  },
  {
    kinds: ["worked_for"],
    schema: "Employment",
    from: ["employee", PEOPLE],
    to: ["employer", ORGANIZATIONS],
    caption: "role",
  },
  {
    kinds: ["directed"],
    schema: "Directorship",
    from: ["director", LEGAL_ENTITIES],
    to: ["organization", ORGANIZATIONS],
    caption: "role",
  },
  {
    kinds: ["member_of"],
    schema: "Membership",
    from: ["member", LEGAL_ENTITIES],
    to: ["organization", ORGANIZATIONS],
    caption: "role",
  },
  {
    kinds: ["owned"],
    schema: "Ownership",
    from: ["owner", LEGAL_ENTITIES],
    to: ["asset", ["Company", "Asset"]],
    caption: "role",
  },
  {
    kinds: ["paid"],
    schema: "Payment",
    from: ["payer", LEGAL_ENTITIES],
    to: ["beneficiary", LEGAL_ENTITIES],
    caption: "purpose",
  },
];

/** An entity's id may hold only ASCII letters, digits and dashes. */
function idOf(what: "node" | "memo", id: string): string {
  return `corkboard-${what}-${sha256(id).slice(0, 24)}`;
}

function thingOf(node: Node): string {
  return THINGS.get(kindOf(node).toLowerCase()) ?? "LegalEntity";
}

function entity(id: string, schema: string, values: Record<string, string | string[]>): string {
  const lists = Object.entries(values).map(
    ([name, value]) => [name, [...new Set([value].flat())].filter(Boolean)] as const,
  );
  return `${JSON.stringify({ id, schema, properties: Object.fromEntries(lists.filter(([, list]) => list.length > 0)) })}\n`;
}

function details(meta: Node["meta"]): string {
  return Object.entries(meta)
    .flatMap(([key, value]) => (textOf(value) ? [`${key}: ${textOf(value)}`] : []))
    .join("; ");
}

/** What `import` needs to give the same board back. */
function exportedData(data: FtmNodeData | FtmMemoData): string {
  return EXPORT_PREFIX + JSON.stringify(data);
}

function provenance(memo: ExportedMemo): Record<string, string | string[]> {
  const { memoId, meta, stance, symmetric, lead } = memo;
  return {
    summary: `${memo.label} (${details(memo.meta)})`,
    description: evidenceText(memo),
    sourceUrl: memo.citations.map(({ source }) => source.url).filter(isWebUrl),
    publisher: memo.citations.flatMap(({ source }) =>
      source.licence ? `${source.publisher} (${source.licence})` : (source.publisher ?? []),
    ),
    indexText: exportedData({
      ...{ memoId, meta, stance, symmetric, lead, rejected: memo.standing === "rejected" },
      targets: memo.targets.map((node) => idOf("node", node.nodeId)),
    }),
  };
}

/** Aleph shows a Family or an Ownership as a fact, so only what a quoted source states becomes one. */
function schemaFor({ memo, from, to }: Edge): LinkSchema {
  if (memo.standing !== "stated" || memo.targets.length > 2) return UNKNOWN_LINK;
  const meaning = meaningOf(kindOf(memo));
  const kind = meaning && meaning.as !== "reversed" ? meaning.concept.kind : kindOf(memo);
  const link = LINKS.find(({ kinds }) => kinds.includes(kindOf(memo)) || kinds.includes(kind));
  if (!link?.from[1]?.includes(thingOf(from)) || !link.to[1]?.includes(thingOf(to))) return UNKNOWN_LINK;
  return memo.symmetric && link.caption !== "relationship" ? UNKNOWN_LINK : link;
}

/** Nothing unless the amount is plainly one sum. Its words are in the summary either way. */
function paymentValues({ amount, currency }: Node["meta"]): Record<string, string> {
  const text = textOf(amount);
  // "1.500" may be fifteen hundred.
  if (typeof amount !== "number" && /(?<![\d,.])[1-9]\d{0,2}\.\d{3}(?![\d,.]| ?[mb])/.test(text)) return {};
  const sum = sumOf(text, { decimal: "." });
  return sum ? { amount: String(sum.amount), currency: textOf(currency) || (sum.currency ?? "") } : {};
}

/** A share of "25%" or "25 per cent". A bare number is one only in a field that is named so. */
function percentageOf({ share, stake, percentage, percent }: Node["meta"]): string {
  const given = textOf(percentage ?? percent);
  const text = given ? given.replace(/(?<=\d)$/, "%") : textOf(share ?? stake);
  const number = /^(?:an? )?(\d{1,3}(?:[.,]\d+)?) ?(?:%|per ?cent\.?)(?: (?:stake|holding|share|of [a-z ]+))?$/i.exec(
    text,
  )?.[1];
  return number?.replace(",", ".") ?? "";
}

function isoOnly(value: unknown): string {
  return /^\d{4}(-\d\d){0,2}$/.test(textOf(value)) ? textOf(value) : "";
}

function link(edge: Edge): string {
  const { memo } = edge;
  const { schema, from, to, caption } = schemaFor(edge);
  return entity(idOf("memo", edge.id), schema, {
    [from[0]]: idOf("node", edge.from.nodeId),
    [to[0]]: idOf("node", edge.to.nodeId),
    [caption]: (schema !== UNKNOWN_LINK.schema && textOf(memo.meta[caption])) || memo.label,
    date: isoOnly(memo.meta.date),
    startDate: isoOnly(memo.meta.from),
    endDate: isoOnly(memo.meta.until),
    ...(schema === "Payment" && paymentValues(memo.meta)),
    ...(schema === "Ownership" && { percentage: percentageOf(memo.meta) }),
    recordId: memo.memoId,
    ...provenance(memo),
  });
}

function note(memo: ExportedMemo): string {
  const name = `${memo.label} (${memo.targets.map((node) => node.name).join(", ")})`;
  return entity(idOf("memo", memo.memoId), "Note", {
    ...provenance(memo),
    name,
    // A note is shown by its description.
    description: `${name}\n${evidenceText(memo)}`.trim(),
    entity: memo.targets.map((node) => idOf("node", node.nodeId)),
    notes: memo.memoId,
  });
}

/** FollowTheMoney entities, one a line, as Aleph and the `ftm` tools read them. */
export const ftm: FileFormat = {
  signature: /^\{"id":"corkboard-node-/,
  *write(selection) {
    for (const node of selection.nodes) {
      const values = {
        name: node.name,
        [CAPTIONS.get(thingOf(node)) ?? "name"]: node.name,
        alias: node.aliases,
        wikidataId: node.qid ?? "",
        description: details(node.meta),
        indexText: exportedData({ nodeId: node.nodeId, meta: node.meta }),
      };
      yield entity(idOf("node", node.nodeId), thingOf(node), values);
    }
    for (const memo of selection.memos()) {
      const linksNothing = memo.targets.length < 2 || memo.standing === "denied" || memo.standing === "rejected";
      yield* linksNothing ? [note(memo)] : edgesOf(memo).map(link);
    }
  },
};
