import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { isPlainObject } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { isWebUrl } from "../../text/url.ts";
import { type Entity, type Graph, type Relation, recordLine } from "./graph.ts";
import type { JsonItem } from "./json.ts";
import { cleanText } from "./table.ts";

const Nested = z.object({
  id: z.string().min(1),
  schema: z.string(),
  caption: z.string().nullish(),
  properties: z.record(z.string(), z.unknown()).default({}),
});

interface FtmRecord {
  number: number;
  id: string;
  schema: string;
  caption?: string | null;
  values: Map<string, string[]>;
}

/** What FollowTheMoney has no property for. Our export keeps it in `indexText`, after this prefix. */
export const EXPORT_PREFIX = "corkboard:";
const Meta = z.record(z.string(), z.unknown());
const ExportedNode = z.object({ nodeId: z.string(), meta: Meta });
const ExportedMemo = z.object({
  memoId: z.string(),
  meta: Meta,
  stance: z.enum(["stated", "alleged", "denied"]),
  symmetric: z.boolean(),
  lead: z.boolean(),
  rejected: z.boolean(),
  /** The ids of its targets' entities, in order. */
  targets: z.array(z.string()).min(1),
});
export type FtmNodeData = z.infer<typeof ExportedNode>;
export type FtmMemoData = z.infer<typeof ExportedMemo>;

/** For each schema that is a link: the properties of its ends, and its words. */
const LINKS = new Map<string, [from: string, to: string, label: string]>([
  ["Directorship", ["director", "organization", "directed"]],
  ["Ownership", ["owner", "asset", "owned"]],
  ["Control", ["controller", "controlled", "controlled"]],
  ["Employment", ["employee", "employer", "worked for"]],
  ["Membership", ["member", "organization", "member of"]],
  ["Representation", ["agent", "client", "represented"]],
  ["Family", ["person", "relative", "relative of"]],
  ["Associate", ["person", "associate", "associate of"]],
  ["Payment", ["payer", "beneficiary", "paid"]],
  ["Debt", ["debtor", "creditor", "owed"]],
  ["Occupancy", ["holder", "post", "held the post of"]],
  ["Succession", ["predecessor", "successor", "succeeded by"]],
  ["ContractAward", ["contract", "supplier", "awarded to"]],
  ["CourtCaseParty", ["party", "case", "party to"]],
  ["ProjectParticipant", ["participant", "project", "took part in"]],
  ["UnknownLink", ["subject", "object", "linked to"]],
]);
const KINDS = new Map(
  Object.entries({
    PublicBody: "public_body",
    Address: "place",
    Article: "work",
    LegalEntity: "",
    CourtCase: "court_case",
    RealEstate: "asset",
  }),
);
const THINGS =
  /^(Person|Company|Organization|Event|Asset|Vessel|Airplane|Vehicle|Security|Position|Project|Contract|BankAccount)$/;
const LINK_FIELDS = {
  role: "role",
  relationship: "relationship",
  purpose: "purpose",
  amount: "amount",
  currency: "currency",
  percentage: "share",
  date: "date",
  startDate: "from",
  endDate: "until",
};
const NODE_FIELDS = {
  birthDate: "born",
  deathDate: "died",
  country: "country",
  jurisdiction: "jurisdiction",
  leiCode: "lei",
  registrationNumber: "registration_number",
  description: "description",
};
const NAMES = ["name", "full", "title", "alias", "previousName"];

export function isFtmEntity(value: unknown): boolean {
  return isPlainObject(value) && typeof value.schema === "string" && isPlainObject(value.properties);
}

/** Adds an entity and those nested in it. Parts of one entity, which a stream may repeat, are joined. */
function collect(records: Map<string, FtmRecord>, { number, value }: JsonItem, depth = 0): string | undefined {
  const entity = depth < 20 ? Nested.safeParse(value).data : undefined;
  if (!entity) return undefined;
  const { id, schema, caption } = entity;
  const record = records.get(id) ?? { number, id, schema, caption, values: new Map<string, string[]>() };
  if (record.schema === "LegalEntity") record.schema = schema;
  records.set(id, record);
  for (const [property, given] of Object.entries(entity.properties)) {
    const values = [given].flat().flatMap((each) => {
      return (
        (typeof each === "object" ? collect(records, { number, value: each }, depth + 1) : cleanText(String(each))) ||
        []
      );
    });
    record.values.set(property, [...new Set([...(record.values.get(property) ?? []), ...values])]);
  }
  return id;
}

function exportedData<Data>({ values }: FtmRecord, schema: z.ZodType<Data>): Data | undefined {
  const text = values.get("indexText")?.find((each) => each.startsWith(EXPORT_PREFIX));
  try {
    return schema.parse(JSON.parse(text?.slice(EXPORT_PREFIX.length) ?? ""));
  } catch {
    return undefined;
  }
}

/** The value of each property that has just one. Several dates or sums stay in the quote. */
function fieldsOf({ values }: FtmRecord, names: Record<string, string>): Record<string, string> {
  const entries = Object.entries(names).flatMap(([property, field]) => {
    const given = values.get(property) ?? [];
    if (/date$/i.test(property)) return given.length === 1 ? [[field, given[0]?.slice(0, 10)]] : [];
    return given.length === 1 || (given.length > 1 && !/amount|currency|percentage/.test(property))
      ? [[field, given.join(", ")]]
      : [];
  });
  return Object.fromEntries(entries);
}

function entityOf(record: FtmRecord): Entity | undefined {
  const { number, id, schema, caption, values } = record;
  if (!KINDS.has(schema) && !THINGS.test(schema)) return undefined;
  const names = NAMES.flatMap((property) => values.get(property) ?? []);
  const inParts = ["firstName", "middleName", "lastName"].flatMap((part) => values.get(part)?.[0] ?? []).join(" ");
  const name =
    (caption && names.includes(caption) ? caption : names[0]) ?? (inParts || (caption !== schema && caption));
  if (!name) return undefined;
  const own = exportedData(record, ExportedNode);
  const kind = KINDS.get(schema) ?? schema.toLowerCase();
  const share = {
    number,
    key: id,
    name,
    aliases: [...new Set(names)].filter((other) => other !== name).slice(0, 1000),
  };
  const qid = [...(values.get("wikidataId") ?? []), id].find((each) => /^Q[1-9]\d*$/.test(each));
  return {
    ...share,
    qid,
    nodeId: own?.nodeId,
    fields: own?.meta ?? { kind: kind || undefined, ...fieldsOf(record, NODE_FIELDS) },
  };
}

function relationsOf(record: FtmRecord, things: Map<string, Entity>): Relation[] {
  const { number, schema, values } = record;
  const lineOf = (ends: [string, string][]): string => {
    const rest = [...values].filter(
      ([property]) => !["indexText", "entity", ...(LINKS.get(schema)?.slice(0, 2) ?? [])].includes(property),
    );
    const named = ends.map(([property, key]): [string, string | undefined] => [property, things.get(key)?.name]);
    return recordLine([
      [schema, record.id],
      ...named,
      ...rest.map(([property, list]): [string, string] => [property, list.join(", ")]),
    ]);
  };
  const own = exportedData(record, ExportedMemo);
  if (own) {
    const { targets, stance, symmetric, rejected, ...exported } = own;
    if (rejected || !targets.every((key) => things.has(key))) return [];
    const line = lineOf(targets.map((key) => ["entity", key]));
    return [
      { number, line, ends: targets.map((key) => ({ key })), label: "", fields: {}, stance, symmetric, exported },
    ];
  }
  const [from = "", to = "", words = ""] = LINKS.get(schema) ?? [];
  const fields = fieldsOf(record, LINK_FIELDS);
  if (/^[\d.]+$/.test(fields.share ?? "")) fields.share += "%";
  const label = /^(spouse|wife|husband|married)$/i.test(fields.relationship ?? "") ? "married" : words;
  const urls = values.get("sourceUrl")?.filter(isWebUrl);
  const known = (property: string): string[] => values.get(property)?.filter((key) => things.has(key)) ?? [];
  return known(from).flatMap((first) =>
    known(to)
      .filter((second) => second !== first)
      .map((second) => ({
        number,
        line: lineOf([
          [from, first],
          [to, second],
        ]),
        ends: [{ key: first }, { key: second }],
        label,
        fields,
        urls,
      })),
  );
}

/** FollowTheMoney entities, flat or nested. */
export function readFtm(items: JsonItem[], unit: Graph["unit"], notes: string[]): Graph {
  const records = new Map<string, FtmRecord>();
  for (const item of items) {
    if (!collect(records, item))
      throw new CorkboardError("invalid_input", `${unit} ${item.number} is not an entity with an id and a schema.`);
  }
  const entities = [...records.values()].flatMap((record) => entityOf(record) ?? []);
  const things = new Map(entities.map((entity) => [entity.key, entity]));
  const leftOut = new Map<string, number>();
  const memoIds = new Set<string>();
  const relations = [...records.values()].flatMap((record) => {
    const found = things.has(record.id) ? undefined : relationsOf(record, things);
    const why = exportedData(record, ExportedMemo)?.rejected
      ? "rejected"
      : LINKS.has(record.schema)
        ? `${record.schema} that lacks an end`
        : record.schema;
    if (found?.length === 0) leftOut.set(why, (leftOut.get(why) ?? 0) + 1);
    // A memo on three nodes was exported as three links.
    return (
      found?.filter(({ exported }) => !exported || (!memoIds.has(exported.memoId) && memoIds.add(exported.memoId))) ??
      []
    );
  });
  const counts = [...leftOut].map(([why, count]) => `${count} ${why}`).join(", ");
  if (counts)
    notes.push(`Left out the entities that are neither a named thing nor a link between two: ${oneLine(counts, 300)}.`);
  const described = entities.flatMap(({ key, nodeId }) => (nodeId ? [] : [...(records.get(key)?.values.keys() ?? [])]));
  const unread = [...new Set(described)].filter(
    (name) => !NAMES.includes(name) && !(name in NODE_FIELDS) && name !== "wikidataId",
  );
  if (unread.length > 0) notes.push(`These properties are not copied to nodes: ${oneLine(unread.join(", "), 300)}.`);
  return { entities, relations, unit };
}
