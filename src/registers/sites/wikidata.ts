import { z } from "zod";
import { plausibleItems } from "../../aliases/choose-item.ts";
import { BATCH_SIZE, byKey } from "../../aliases/wikidata.ts";
import { Failure } from "../../search/failure.ts";
import { parseJson, textAt } from "../../search/json.ts";
import { isWebUrl } from "../../text/url.ts";
import { type Ask, cutShort, type Listing, MOST_PAGES, type Register } from "../register.ts";

const API = "https://www.wikidata.org/w/api.php";
const GREGORIAN = /Q1985727$/;

/** For each property: its name, the link's words, whether its value comes first, and the value's kind. */
const PROPERTIES: Record<string, [name: string, label: string, valueIs: "from" | "to", kind?: string]> = {
  P22: ["father", "parent of", "from", "person"],
  P25: ["mother", "parent of", "from", "person"],
  P40: ["child", "parent of", "to", "person"],
  P26: ["spouse", "married", "to", "person"],
  P451: ["unmarried partner", "partner of", "to", "person"],
  P3373: ["sibling", "sibling of", "to", "person"],
  P1038: ["relative", "relative of", "to", "person"],
  P108: ["employer", "worked for", "to", "organization"],
  P463: ["member of", "member of", "to", "organization"],
  P102: ["member of political party", "member of", "to", "organization"],
  P69: ["educated at", "studied at", "to", "organization"],
  P1066: ["student of", "taught", "from", "person"],
  P802: ["student", "taught", "to", "person"],
  P184: ["doctoral advisor", "supervised", "from", "person"],
  P185: ["doctoral student", "supervised", "to", "person"],
  P112: ["founded by", "founded", "from"],
  P127: ["owned by", "owned", "from"],
  P1830: ["owner of", "owned", "to"],
  P749: ["parent organization", "parent organization of", "from", "organization"],
  P355: ["has subsidiary", "parent organization of", "to", "organization"],
  P169: ["chief executive officer", "directed", "from", "person"],
  P488: ["chairperson", "directed", "from", "person"],
  P3320: ["board member", "directed", "from", "person"],
  P50: ["author", "wrote", "from", "person"],
};
const ID_PROPERTIES = { gleif: "P1278", companies_house: "P2622", littlesis: "P3388", openalex: "P10283" };

const Snak = z.object({ datavalue: z.object({ value: z.unknown() }).optional() });
const Snaks = byKey(z.array(Snak));
type Snaks = z.infer<typeof Snaks>;
const Statement = z.object({
  rank: z.string().optional(),
  mainsnak: Snak,
  qualifiers: Snaks,
  references: z.array(z.object({ snaks: Snaks })).default([]),
});
type Statement = z.infer<typeof Statement>;
const Item = z.object({
  id: z.string().optional(),
  missing: z.unknown().optional(),
  labels: byKey(z.object({ value: z.string() })),
  claims: byKey(z.array(Statement)),
});
const Items = z.preprocess(
  (json) => (textAt(json, "error.code") === "no-such-entity" ? { entities: {} } : json),
  z.object({ entities: z.unknown().refine(Boolean).pipe(byKey(Item)) }),
);
const Found = z.object({
  search: z.array(
    z.object({
      id: z.string(),
      label: z.string().default(""),
      description: z.string().default(""),
      match: z.object({ text: z.string() }).optional(),
    }),
  ),
});
const Time = z.object({ time: z.string(), precision: z.number(), calendarmodel: z.string().optional() });

const itemIn = (snak: z.infer<typeof Snak>): string => textAt(snak, "datavalue.value.id") ?? "";
const textsAt = (snaks: Snaks, property: string): string[] =>
  (snaks[property] ?? []).flatMap((snak) => textAt(snak, "datavalue.value") ?? []);
const labelOf = ({ labels }: z.infer<typeof Item>): string | undefined =>
  (labels.en ?? labels.mul ?? Object.values(labels)[0])?.value;

/** As exact as it is known. A Julian day or month would be wrong as an ISO date, so only its year is kept. */
function dateAt(qualifiers: Snaks, property: string): string | undefined {
  const {
    time = "",
    precision = 0,
    calendarmodel = "Q1985727",
  } = Time.safeParse(qualifiers[property]?.[0]?.datavalue?.value).data ?? {};
  const length = precision === 9 || !GREGORIAN.test(calendarmodel) ? 4 : precision === 10 ? 7 : 10;
  return time.startsWith("+") && precision >= 9 ? time.slice(1, 1 + length) : undefined;
}

function sourcingOf(
  { references }: Statement,
  labels: Map<string, string>,
): Pick<Listing, "references" | "copied" | "remarks"> {
  const isWikipedia = (url: string): boolean => /(^|\.)wikipedia\.org$/.test(new URL(url).hostname);
  const urlsIn = (snaks: Snaks): string[] => textsAt(snaks, "P854").filter(isWebUrl);
  const isCopy = (snaks: Snaks): boolean =>
    urlsIn(snaks).length > 0 ? urlsIn(snaks).every(isWikipedia) : !snaks.P248 && Boolean(snaks.P143 ?? snaks.P4656);
  const cited = references.map(({ snaks }) => snaks).filter((snaks) => !isCopy(snaks));
  const works = cited
    .flatMap((snaks) => snaks.P248 ?? [])
    .map((snak) => `stated in ${labels.get(itemIn(snak)) ?? itemIn(snak)}`);
  const copied = references.length > 0 && cited.length === 0;
  const remarks = [...new Set(works), copied && "copied from Wikipedia", references.length === 0 && "no reference"];
  return { references: cited.flatMap(urlsIn), copied, remarks };
}

async function labelsOf(ids: string[], ask: Ask): Promise<Map<string, string>> {
  const labels = new Map<string, string>();
  for (let at = 0; at < Math.min(ids.length, MOST_PAGES * BATCH_SIZE); at += BATCH_SIZE) {
    const batch = ids.slice(at, at + BATCH_SIZE).join("|");
    const query = {
      action: "wbgetentities",
      format: "json",
      ids: batch,
      props: "labels",
      languages: "en|mul|de|fr|es",
    };
    for (const [id, item] of Object.entries((await ask(API, query, Items))?.data.entities ?? {}))
      labels.set(id, labelOf(item) ?? id);
  }
  return labels;
}

export const wikidata: Register = {
  provider: {
    name: "wikidata",
    tier: "free",
    specialist: true,
    wikimedia: true,
    // Its errors come with HTTP 200.
    classify({ text }) {
      const json = /^\s*\{\s*"error"/.test(text) ? parseJson(text) : undefined;
      const code = textAt(json, "error.code");
      if (!code || code === "no-such-entity") return undefined;
      return new Failure(
        /^(maxlag|ratelimited)$/.test(code) ? "rate_limited" : "bad_request",
        textAt(json, "error.info") ?? code,
      );
    },
  },
  title: "Wikidata",
  licence: "CC0 1.0",
  id: /^Q[1-9]\d*$/,
  idFields: ["qid", "wikidata", "wikidataid"],
  covers: () => true,
  async search(node, ask) {
    const query = {
      action: "wbsearchentities",
      format: "json",
      search: node.name,
      language: "en",
      type: "item",
      limit: 20,
    };
    const items = ((await ask(API, query, Found))?.data.search ?? []).map(({ id, label, description, match }) => {
      return {
        qid: id,
        label: match?.text ?? label,
        description: match && match.text !== label ? `${description} (${label})` : description,
      };
    });
    return plausibleItems(node, items).map(({ qid, label, description }) => ({ id: qid, name: label, description }));
  },
  async read(asked, ask) {
    const reply = await ask(
      API,
      { action: "wbgetentities", format: "json", ids: asked, props: "info|claims|labels", languages: "en|mul" },
      Items,
    );
    const item = reply?.data.entities[asked] ?? Object.values(reply?.data.entities ?? {})[0];
    if (!reply || !item || item.missing !== undefined) return undefined;
    const self = { id: item.id ?? asked, name: labelOf(item) ?? asked };
    const current = (property: string): Statement[] =>
      item.claims[property]?.filter(({ rank }) => rank !== "deprecated") ?? [];
    const statements = Object.entries(PROPERTIES).flatMap(([property, meaning]) =>
      current(property).flatMap((statement) => (itemIn(statement.mainsnak) ? { statement, meaning } : [])),
    );
    const others = [...new Set(statements.map(({ statement }) => itemIn(statement.mainsnak)))];
    const works = statements.flatMap(({ statement }) =>
      statement.references.flatMap(({ snaks }) => snaks.P248?.map(itemIn) ?? []),
    );
    const labels = await labelsOf([...new Set([...others, ...works])].filter(Boolean), ask);
    const listings = statements.flatMap(({ statement, meaning: [name, label, valueIs, kind] }): Listing[] => {
      const { mainsnak, qualifiers } = statement;
      const other = { id: itemIn(mainsnak), name: labels.get(itemIn(mainsnak)) ?? "", kind };
      const [from, to] = valueIs === "from" ? [other, self] : [self, other];
      const dates = {
        date: dateAt(qualifiers, "P585"),
        from: dateAt(qualifiers, "P580"),
        until: dateAt(qualifiers, "P582"),
      };
      // "Disputed by", "sourcing circumstances" and "nature of statement" all qualify it.
      const isDoubted = Boolean(qualifiers.P1310 ?? qualifiers.P1480 ?? qualifiers.P5102);
      const { remarks = [], ...sourcing } = sourcingOf(statement, labels);
      const fields = {
        role: label === "directed" ? name : undefined,
        ...(label === "married" ? { ...dates, date: dates.date ?? dates.from, from: undefined } : dates),
      };
      const said = [`property "${name}"`, isDoubted && "disputed or qualified", ...remarks];
      return other.name
        ? [{ from, label, to, fields, reply, ...sourcing, remarks: said, stance: isDoubted ? "alleged" : "stated" }]
        : [];
    });
    const ids = Object.entries(ID_PROPERTIES).map(([register, property]) => {
      const [only, second] = current(property);
      return [register, second ? undefined : textAt(only, "mainsnak.datavalue.value")?.replace(/^(\d+)-.*/, "$1")];
    });
    return {
      ...self,
      otherIds: Object.fromEntries(ids),
      listings,
      notes: [others.length > MOST_PAGES * BATCH_SIZE && cutShort("relations")],
    };
  },
};
