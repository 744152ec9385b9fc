import { z } from "zod";
import { rememberSecret } from "../../config/secrets.ts";
import { foldName } from "../../text/fold.ts";
import {
  type Ask,
  cutShort,
  described,
  type Listing,
  MOST_PAGES,
  mayBe,
  type Party,
  type Register,
  type RegisterRecord,
  type Reply,
} from "../register.ts";

const API = "https://api.company-information.service.gov.uk";
const COMPANY_NUMBER = /^[A-Z0-9]{2}\d{5}[A-Z0-9]$/;
const IN_THE_UK = /^uk-|england|wales|scotland|northern ireland|united kingdom|^uk$|companies house/i;

const Text = z.string().nullish();
const Identification = z
  .object({ registration_number: Text, identification_type: Text, country_registered: Text })
  .nullish();
const Post = z.object({ officer_role: z.string(), appointed_on: Text, appointed_before: Text, resigned_on: Text });
const Officer = Post.extend({
  ...{ name: z.string(), identification: Identification },
  links: z.object({ officer: z.object({ appointments: Text }).nullish() }).nullish(),
});
const Appointment = Post.extend({
  name: Text,
  appointed_to: z.object({ company_name: z.string(), company_number: z.string(), company_status: Text }),
});
const Controller = z.object({
  ...{ name: Text, kind: z.string(), notified_on: Text, ceased_on: Text, identification: Identification },
  natures_of_control: z.array(z.string()).default([]),
});
const Hit = z.object({
  ...{ title: z.string(), company_number: Text, company_status: Text, date_of_creation: Text, address_snippet: Text },
  date_of_birth: z.object({ month: z.int(), year: z.int() }).nullish().catch(null),
  appointment_count: z.int().nullish(),
  links: z.object({ self: Text }).nullish(),
});

const officerId = (path: string | null | undefined): string | undefined =>
  /^\/officers\/([\w-]+)/.exec(path ?? "")?.[1];

/** "OYELARAN, Marta Ade, Dr" and "Dr Marta Ade OYELARAN" are Marta Ade Oyelaran. */
function personalName(written: string): string {
  const [surname, forenames] = written.split(", ");
  const name = (forenames ? `${forenames} ${surname}` : written).replace(
    /^(Mr|Mrs|Ms|Miss|Dr|Sir|Dame|Prof(essor)?)\.? /,
    "",
  );
  return name.replace(/(?<=\p{Lu})\p{Lu}+(?!\p{Ll})/gu, (rest) => rest.toLowerCase());
}

/** A company that is registered abroad has a number of another register. */
function ukNumber(identification: z.infer<typeof Identification>): string | undefined {
  const number = identification?.registration_number?.toUpperCase().padStart(8, "0") ?? "";
  const isUk = [identification?.identification_type, identification?.country_registered].some(
    (each) => IN_THE_UK.test(each ?? "") && !/new south/i.test(each ?? ""),
  );
  return isUk && COMPANY_NUMBER.test(number) ? number : undefined;
}

function postOf(from: Party, post: z.infer<typeof Post>, to: Party, reply: Reply, remark?: string | false): Listing {
  const role = post.officer_role.replaceAll("-", " ");
  const label = /director/.test(role) ? "directed" : /member/.test(role) ? "member of" : "officer of";
  const remarks = [post.appointed_before && `appointed before ${post.appointed_before}`, remark];
  return { from, label, to, fields: { role, from: post.appointed_on, until: post.resigned_on }, remarks, reply };
}

async function listAt<Item>(path: string, item: z.ZodType<Item>, ask: Ask, notes: string[]): Promise<[Item, Reply][]> {
  const Page = z.object({ items: z.array(item), total_results: z.int().nullish() });
  const items: [Item, Reply][] = [];
  for (let page = 1; page <= MOST_PAGES; page++) {
    const reply = await ask(`${API}${path}`, { items_per_page: 100, start_index: items.length }, Page);
    if (reply) items.push(...reply.data.items.map((each): [Item, Reply] => [each, reply]));
    if (!reply?.data.items.length || items.length >= (reply.data.total_results ?? 0)) return items;
  }
  notes.push(cutShort(path.replace(/.*\//, "").replaceAll("-", " ")));
  return items;
}

async function readCompany(id: string, ask: Ask): Promise<RegisterRecord | undefined> {
  const profile = await ask(`${API}/company/${id}`, {}, z.object({ company_name: z.string(), company_status: Text }));
  if (!profile) return undefined;
  const self = { id, name: profile.data.company_name, kind: "company" };
  const notes: string[] = [];
  const dissolved = profile.data.company_status === "dissolved" && "the company is dissolved";
  const posts = (await listAt(`/company/${id}/officers`, Officer, ask, notes)).map(([officer, reply]) => {
    const isCompany = officer.officer_role.startsWith("corporate") || !officer.name.includes(", ");
    const [name, kind] = isCompany ? [officer.name, "company"] : [personalName(officer.name), "person"];
    return postOf(
      { id: ukNumber(officer.identification) ?? officerId(officer.links?.officer?.appointments), name, kind },
      officer,
      self,
      reply,
      dissolved,
    );
  });
  const controllers = await listAt(`/company/${id}/persons-with-significant-control`, Controller, ask, notes);
  const control = controllers.flatMap(
    ([{ name: written, kind, natures_of_control: natures, ...rest }, reply]): Listing[] => {
      if (!written) return [];
      const isPerson = kind.startsWith("individual");
      const name = isPerson ? personalName(written) : written;
      // A controlling person has no id, but is mostly one of the company's own officers.
      const [asOfficer, namesake] = new Set(
        posts.filter(({ from }) => foldName(from.name) === foldName(name)).map(({ from }) => from.id),
      );
      const from = {
        id: ukNumber(rest.identification) ?? (namesake ? undefined : asOfficer),
        name,
        kind: isPerson ? "person" : "company",
      };
      const [, least, most] = /ownership-of-shares-(\d+)-to-(\d+)-percent(?![\w-])/.exec(natures.join(" ")) ?? [];
      const fields = { share: least && `${least}% to ${most}%`, from: rest.notified_on, until: rest.ceased_on };
      return [
        {
          from,
          label: least ? "owned" : "controlled",
          to: self,
          fields,
          remarks: natures.map((each) => each.replaceAll("-", " ")),
          reply,
        },
      ];
    },
  );
  return { ...self, listings: [...posts, ...control], notes };
}

export const companiesHouse: Register = {
  provider: {
    name: "companies_house",
    tier: "free",
    key: {
      variables: ["COMPANIES_HOUSE_API_KEY"],
      authorization: (key) => `Basic ${rememberSecret(Buffer.from(`${key}:`).toString("base64"))}`,
    },
    rps: 2,
  },
  title: "Companies House",
  licence: "Companies House's terms; holds personal data",
  id: /^([A-Z0-9]{2}\d{5}[A-Z0-9]|[\w-]{9,60})$/,
  idFields: ["companieshouse", "companieshouseid", "companieshousenumber"],
  covers: (node) => mayBe("person", node) || mayBe("organization", node),
  async search(node, ask) {
    const hitsIn = async (what: string): Promise<z.infer<typeof Hit>[]> =>
      (await ask(`${API}/search/${what}`, { q: node.name, items_per_page: 20 }, z.object({ items: z.array(Hit) })))
        ?.data.items ?? [];
    const hits = [
      ...(mayBe("organization", node) ? await hitsIn("companies") : []),
      ...(mayBe("person", node) ? await hitsIn("officers") : []),
    ];
    return hits.flatMap(({ title, company_number: number, date_of_birth: born, appointment_count: count, ...hit }) => {
      const id = number ?? officerId(hit.links?.self);
      const facts = [
        born && `born ${born.month}/${born.year}`,
        count && `appointments: ${count}`,
        hit.date_of_creation && `formed ${hit.date_of_creation}`,
      ];
      return id
        ? {
            id,
            name: number ? title : personalName(title),
            description: described(...facts, hit.company_status, hit.address_snippet),
          }
        : [];
    });
  },
  async read(id, ask) {
    if (COMPANY_NUMBER.test(id)) return readCompany(id, ask);
    const notes: string[] = [];
    const appointments = await listAt(`/officers/${id}/appointments`, Appointment, ask, notes);
    const [[first] = []] = appointments;
    if (!first) return undefined;
    const self = {
      id,
      name: first.officer_role.startsWith("corporate") ? (first.name ?? id) : personalName(first.name ?? id),
    };
    const listings = appointments.map(([{ appointed_to: company, ...post }, reply]) => {
      const to = { id: company.company_number, name: company.company_name, kind: "company" };
      return postOf(self, post, to, reply, company.company_status === "dissolved" && "the company is dissolved");
    });
    return { ...self, listings, notes };
  },
};
