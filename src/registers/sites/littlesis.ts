import { z } from "zod";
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

const API = "https://littlesis.org/api";
const IDS_A_REQUEST = 300;
/** By category. Nothing documents which end of a hierarchy is the parent, so that is a plain link. */
const LABELS = [
  "worked for",
  "studied at",
  "member of",
  "relative of",
  "donated to",
  "did business with",
  "lobbied",
  "knew",
  "worked with",
  "owned",
];

const Id = z.union([z.int(), z.string()]).transform(String);
const Text = z.string().nullish();
const Entity = z.object({ id: Id, attributes: z.object({ name: z.string(), blurb: Text, primary_ext: Text }) });
const Entities = z.object({ data: z.array(Entity) });
const Relationship = z.object({
  id: Id,
  attributes: z.object({
    ...{ entity1_id: Id, entity2_id: Id, category_id: z.int(), amount: z.number().nullish() },
    ...{ description: Text, description1: Text, description2: Text, currency: Text, start_date: Text, end_date: Text },
    is_current: z.boolean().nullish(),
    category_attributes: z
      .object({ is_board: z.boolean().nullish(), percent_stake: z.number().nullish() })
      .nullish()
      .catch(null),
  }),
});
const Page = z.object({ meta: z.object({ pageCount: z.int().nullish() }).optional(), data: z.array(Relationship) });

function partyOf({ id, attributes }: z.infer<typeof Entity>): Party & { id: string } {
  return { id, name: attributes.name, kind: attributes.primary_ext === "Person" ? "person" : "organization" };
}

function listingOf(
  { id, attributes: link }: z.infer<typeof Relationship>,
  parties: Map<string, Party>,
  reply: Reply,
): Listing[] {
  const [from, to] = [parties.get(link.entity1_id), parties.get(link.entity2_id)];
  if (!from || !to) return [];
  const { category_id: category, category_attributes: more, description1: title } = link;
  const isMarriage = category === 4 && /^(spouse|wife|husband)$/i.test(title ?? "");
  const label = isMarriage
    ? "married"
    : category === 1 && more?.is_board
      ? "directed"
      : (LABELS[category - 1] ?? "linked to");
  const isOneDay = category === 5 && (link.end_date ?? link.start_date) === link.start_date;
  const fields = {
    ...(category === 1 && { role: title }),
    ...(label === "relative of" && { relationship: [title, link.description2].filter(Boolean).join(" and ") }),
    ...(link.amount && { amount: String(link.amount), currency: link.currency?.toUpperCase() }),
    ...(more?.percent_stake && { share: `${more.percent_stake}%` }),
    ...(isOneDay ? { date: link.start_date } : { from: link.start_date, until: link.end_date }),
  };
  const remarks = [link.description && `"${link.description.trim()}"`, link.is_current === false && "not current"];
  // The API does not give a relationship's references. Its page does.
  return [{ from, label, to, fields, remarks, references: [`https://littlesis.org/relationships/${id}`], reply }];
}

async function partiesOf(ids: string[], ask: Ask): Promise<Party[]> {
  if (ids.length === 0) return [];
  const reply = await ask(`${API}/entities`, { ids: ids.slice(0, IDS_A_REQUEST).join(",") }, Entities);
  return [...(reply?.data.data.map(partyOf) ?? []), ...(await partiesOf(ids.slice(IDS_A_REQUEST), ask))];
}

export const littlesis: Register = {
  provider: {
    name: "littlesis",
    tier: "free",
    specialist: true,
    rps: 1,
    classify: ({ status }) => (status === 503 ? "rate_limited" : undefined),
  },
  title: "LittleSis",
  licence: "CC BY-SA 4.0",
  id: /^[1-9]\d*$/,
  idFields: ["littlesis", "littlesisid"],
  covers: (node) => mayBe("person", node) || mayBe("organization", node),
  async search(node, ask) {
    const found = (await ask(`${API}/entities/search`, { q: node.name }, Entities))?.data.data ?? [];
    return found
      .filter(({ attributes }) => mayBe(attributes.primary_ext === "Person" ? "person" : "organization", node))
      .map(({ id, attributes: { name, blurb, primary_ext } }) => ({
        id,
        name,
        description: described(primary_ext, blurb),
      }));
  },
  async read(id, ask) {
    const entity = await ask(`${API}/entities/${id}`, {}, z.object({ data: Entity }));
    if (!entity) return undefined;
    const self = partyOf(entity.data.data);
    const pages: Reply<z.infer<typeof Page>>[] = [];
    let count = 1;
    for (let page = 1; page <= Math.min(count, MOST_PAGES); page++) {
      const reply = await ask(`${API}/entities/${self.id}/relationships`, { page }, Page);
      if (reply) pages.push(reply);
      count = reply?.data.meta?.pageCount ?? page;
    }
    const ends = pages.flatMap(({ data }) =>
      data.data.flatMap(({ attributes }) => [attributes.entity1_id, attributes.entity2_id]),
    );
    const others = await partiesOf(
      [...new Set(ends)].filter((end) => end !== self.id),
      ask,
    );
    const parties = new Map([self, ...others].map((party) => [party.id ?? "", party]));
    const listings = pages.flatMap((reply) => reply.data.data.flatMap((link) => listingOf(link, parties, reply)));
    return { ...self, listings, notes: [count > MOST_PAGES && cutShort("relationships")] };
  },
};
