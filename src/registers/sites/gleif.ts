import { z } from "zod";
import { isWebUrl } from "../../text/url.ts";
import {
  type Ask,
  cutShort,
  described,
  type Listing,
  MOST_PAGES,
  mayBe,
  type Party,
  type Register,
  type Reply,
} from "../register.ts";

const API = "https://api.gleif.org/api/v1/lei-records";
/** The registration authorities that are Companies House, for England and Wales, Northern Ireland and Scotland. */
const COMPANIES_HOUSE = /^RA00058[567]$/;

const Text = z.string().nullish();
const Company = z.object({
  id: z.string(),
  attributes: z.object({
    entity: z.object({
      ...{ legalName: z.object({ name: z.string() }), jurisdiction: Text, status: Text, registeredAs: Text },
      ...{ legalAddress: z.object({ city: Text }).nullish(), registeredAt: z.object({ id: Text }).nullish() },
    }),
  }),
});
const Link = z.object({
  attributes: z.object({
    relationship: z.object({
      ...{ startNode: z.object({ id: z.string() }), status: Text },
      periods: z.array(z.object({ type: Text, startDate: Text, endDate: Text })).nullish(),
    }),
    registration: z.object({ corroborationLevel: Text, corroborationReference: Text }).nullish(),
  }),
});
type Link = z.infer<typeof Link>;
const Pagination = z.object({ pagination: z.object({ lastPage: z.int() }).optional() }).optional();

function partyOf({ id, attributes }: z.infer<typeof Company>): Party & { id: string } {
  return { id, name: attributes.entity.legalName.name, kind: "company" };
}

function listingOf(from: Party, label: string, to: Party, link: Link | undefined, reply: Reply): Listing {
  const { relationship, registration } = link?.attributes ?? {};
  const period = relationship?.periods?.find(({ type }) => type === "RELATIONSHIP_PERIOD");
  const fields = { from: period?.startDate?.slice(0, 10), until: period?.endDate?.slice(0, 10) };
  const remarks = [
    "a parent is the company that consolidates the accounts",
    relationship?.status,
    registration?.corroborationLevel,
  ];
  return {
    from,
    label,
    to,
    fields,
    remarks,
    references: [registration?.corroborationReference ?? ""].filter(isWebUrl),
    reply,
  };
}

async function pagesOf<Item>(
  url: string,
  item: z.ZodType<Item>,
  ask: Ask,
): Promise<{ items: [Item, Reply][]; isWhole: boolean }> {
  const items: [Item, Reply][] = [];
  for (let page = 1; page <= MOST_PAGES; page++) {
    const reply = await ask(
      url,
      { "page[size]": 200, "page[number]": page },
      z.object({ meta: Pagination, data: z.array(item) }),
    );
    if (reply) items.push(...reply.data.data.map((each): [Item, Reply] => [each, reply]));
    if (page >= (reply?.data.meta?.pagination?.lastPage ?? page)) return { items, isWhole: true };
  }
  return { items, isWhole: false };
}

export const gleif: Register = {
  provider: { name: "gleif", tier: "free", specialist: true, rps: 1, headers: { accept: "application/vnd.api+json" } },
  title: "GLEIF",
  licence: "CC0 1.0",
  id: /^[A-Z0-9]{18}\d\d$/,
  idFields: ["lei", "leicode"],
  covers: (node) => mayBe("organization", node),
  async search({ name }, ask) {
    // A comma in a filter means "or".
    const query = { "filter[entity.legalName]": name.replaceAll(",", ""), "page[size]": 20 };
    const found = (await ask(API, query, z.object({ data: z.array(Company) })))?.data.data ?? [];
    return found.map(({ id, attributes: { entity } }) => {
      const description = described(
        entity.legalAddress?.city,
        entity.jurisdiction,
        entity.registeredAs,
        entity.status?.toLowerCase(),
      );
      return { id, name: entity.legalName.name, description };
    });
  },
  async read(id, ask) {
    const record = await ask(`${API}/${id}`, {}, z.object({ data: Company }));
    if (!record) return undefined;
    const self = partyOf(record.data.data);
    const listings: Listing[] = [];
    for (const [path, label] of [
      ["direct-parent", "parent company of"],
      ["ultimate-parent", "ultimate parent company of"],
    ] as const) {
      const parent = await ask(`${API}/${id}/${path}`, {}, z.object({ data: Company.nullable() }));
      if (!parent?.data.data || listings[0]?.from.id === parent.data.data.id) continue;
      const link = await ask(`${API}/${id}/${path}-relationship`, {}, z.object({ data: Link.nullable() }));
      listings.push(listingOf(partyOf(parent.data.data), label, self, link?.data.data ?? undefined, link ?? parent));
    }
    const children = await pagesOf(`${API}/${id}/direct-children`, Company, ask);
    const links =
      children.items.length > 0 ? (await pagesOf(`${API}/${id}/direct-child-relationships`, Link, ask)).items : [];
    for (const [child, childReply] of children.items) {
      const [link, reply = childReply] =
        links.find(([each]) => each.attributes.relationship.startNode.id === child.id) ?? [];
      listings.push(listingOf(self, "parent company of", partyOf(child), link, reply));
    }
    const { registeredAt, registeredAs } = record.data.data.attributes.entity;
    const number = COMPANIES_HOUSE.test(registeredAt?.id ?? "") ? registeredAs?.padStart(8, "0") : undefined;
    return {
      ...self,
      otherIds: { companies_house: number },
      listings,
      notes: [!children.isWhole && cutShort("subsidiaries")],
    };
  },
};
