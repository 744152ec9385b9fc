import { z } from "zod";
import { readFtm } from "../../read/tables/ftm.ts";
import { textOf } from "../../read/tables/table.ts";
import { Moved } from "../ask.ts";
import { described, type Listing, mayBe, type Party, type Register } from "../register.ts";

const API = "https://api.opensanctions.org";

const Texts = z.array(z.string()).catch([]);
const Entity = z.object({
  id: z.string(),
  caption: z.string(),
  schema: z.string(),
  datasets: Texts,
  properties: z.record(z.string(), z.array(z.unknown())),
});
const Sanction = z.object({
  properties: z.object({ authority: Texts, program: Texts, startDate: Texts, endDate: Texts, sourceUrl: Texts }),
});

export const opensanctions: Register = {
  provider: {
    name: "opensanctions",
    tier: "paid",
    key: { variables: ["OPENSANCTIONS_API_KEY"], authorization: (key) => `ApiKey ${key}` },
    classify({ status, headers }) {
      if (status === 308) return new Moved(headers.get("location") ?? "");
      // The quota is monthly, so waiting a moment is no use.
      return status === 429 ? "no_credit" : undefined;
    },
  },
  title: "OpenSanctions",
  licence: "CC BY-NC 4.0",
  // EUR 0.10. Reading a record is free.
  searchUsd: 0.12,
  id: /^\w[\w.-]{1,200}$/,
  idFields: ["opensanctions", "opensanctionsid"],
  covers: (node) => mayBe("person", node) || mayBe("organization", node),
  async search(node, ask) {
    const schema = !mayBe("organization", node) ? "Person" : mayBe("person", node) ? "LegalEntity" : "Organization";
    const reply = await ask(
      `${API}/search/default`,
      { q: node.name, schema, limit: 10 },
      z.object({ results: z.array(Entity) }),
    );
    return (reply?.data.results ?? []).map(({ id, caption, schema, properties }) => {
      const facts = ["birthDate", "country", "topics"].map((property) => Texts.parse(properties[property]).join("/"));
      return {
        id,
        name: caption,
        otherNames: Texts.parse([...(properties.name ?? []), ...(properties.alias ?? [])]),
        description: described(schema, ...facts),
      };
    });
  },
  async read(asked, ask) {
    const reply = await ask(`${API}/entities/${asked}`, {}, Entity);
    if (!reply) return undefined;
    const { id, caption: name, datasets, properties } = reply.data;
    const { entities, relations } = readFtm([{ number: 1, value: reply.data }], "Item", []);
    const parties = new Map(
      entities.map(({ key, name, fields }): [string, Party] => [key, { id: key, name, kind: fields.kind?.toString() }]),
    );
    const links = relations.flatMap(({ ends, label, fields, urls }): Listing[] => {
      const [from, to] = ends.map(({ key }) => parties.get(key));
      const texts = Object.fromEntries(Object.entries(fields).map(([field, cell]) => [field, textOf(cell)]));
      return from && to && [from.id, to.id].includes(id)
        ? [{ from, label, to, fields: texts, references: urls, reply }]
        : [];
    });
    const sanctions = (properties.sanctions ?? []).flatMap((each): Listing[] => {
      const { authority: [authority] = [], ...sanction } = Sanction.safeParse(each).data?.properties ?? {};
      if (!authority || !("program" in sanction)) return [];
      const fields = { from: sanction.startDate[0], until: sanction.endDate[0] };
      const from = { name: authority, kind: "public_body" };
      return [
        {
          from,
          label: "sanctioned",
          to: { id, name },
          fields,
          remarks: sanction.program,
          references: sanction.sourceUrl,
          reply,
        },
      ];
    });
    const notes = [datasets.length > 0 && `It is in these lists: ${datasets.slice(0, 10).join(", ")}.`];
    return { id, name, listings: [...links, ...sanctions], notes };
  },
};
