import { z } from "zod";
import { openalex as provider } from "../../search/providers/openalex.ts";
import {
  type Ask,
  described,
  type Listing,
  mayBe,
  type Party,
  type Register,
  type RegisterRecord,
  type Reply,
} from "../register.ts";

const API = "https://api.openalex.org";
const MOST_WORKS = 100;
/** On a longer list of authors, most have never met. */
const MOST_COAUTHORS = 10;
const WORK_FIELDS = "id,doi,display_name,publication_date,authorships";

const Text = z.string().nullish();
const Named = z.object({ id: Text, display_name: Text });
const Author = z.object({
  id: z.string(),
  display_name: z.string(),
  orcid: Text,
  works_count: z.int().nullish(),
  last_known_institutions: z.array(Named).nullish(),
});
const Work = z.object({
  ...{ id: z.string(), doi: Text, display_name: Text, publication_date: Text },
  authorships: z.array(z.object({ author: Named, institutions: z.array(Named).nullish() })).default([]),
});
type Work = z.infer<typeof Work>;
const Works = z.object({ meta: z.object({ count: z.int() }).optional(), results: z.array(Work) });

const shortId = (url: string): string => url.replace(/^.*\//, "");
const isWork = (kind: unknown): boolean => /^(work|paper|article|book)$/i.test(String(kind));

function partyOf({ id, display_name }: z.infer<typeof Named>, kind: string): Party {
  return { id: id ? shortId(id) : undefined, name: (display_name ?? "").replace(/<\/?\w+>/g, "").slice(0, 450), kind };
}

function authorship(author: Party, work: Work, reply: Reply): Listing {
  return {
    from: author,
    label: "wrote",
    to: partyOf(work, "work"),
    fields: { date: work.publication_date },
    references: work.doi ? [work.doi] : [],
    reply,
  };
}

async function readAuthor(id: string, ask: Ask): Promise<RegisterRecord | undefined> {
  const author = await ask(`${API}/authors/${id.startsWith("A") ? id : `orcid:${id}`}`, {}, Author);
  if (!author) return undefined;
  const self = { id: shortId(author.data.id), name: author.data.display_name, kind: "person" };
  const query = {
    filter: `authorships.author.id:${self.id}`,
    sort: "cited_by_count:desc",
    per_page: MOST_WORKS,
    select: WORK_FIELDS,
  };
  const reply = await ask(`${API}/works`, query, Works);
  const linked = new Set([self.id]);
  const listings = (reply?.data.results ?? []).flatMap((work) => {
    const own = work.authorships.find((each) => shortId(each.author.id ?? "") === self.id);
    if (!own || !reply) return [];
    const wrote = authorship(self, work, reply);
    const coauthors =
      work.authorships.length > MOST_COAUTHORS ? [] : work.authorships.map((each) => partyOf(each.author, "person"));
    // Each is listed once, with their most cited work together.
    const others = [...coauthors, ...(own.institutions ?? []).map((each) => partyOf(each, "organization"))].filter(
      (other) => other.id && !linked.has(other.id) && linked.add(other.id),
    );
    const remarks = [`in "${wrote.to.name}"`];
    return [
      wrote,
      ...others.map((to) => ({
        ...wrote,
        label: to.kind === "person" ? "coauthor of" : "affiliated with",
        to,
        remarks,
      })),
    ];
  });
  const count = reply?.data.meta?.count ?? 0;
  return {
    ...self,
    listings,
    notes: [count > MOST_WORKS && `Only the ${MOST_WORKS} most cited of its ${count} works were read.`],
  };
}

export const openalex: Register = {
  provider,
  title: "OpenAlex",
  licence: "CC0 1.0",
  id: /^([AW]\d+|(\d{4}-){3}\d{3}[\dX]|10\.\d{4,9}\/[^\s?#]+)$/,
  idFields: ["openalex", "openalexid", "orcid", "doi"],
  covers: (node) => mayBe("person", node) || isWork(node.meta.kind),
  async search({ name, meta }, ask) {
    if (isWork(meta.kind)) {
      const works =
        (await ask(`${API}/works`, { search: name, per_page: 10, select: WORK_FIELDS }, Works))?.data.results ?? [];
      return works.map((work) => {
        const description = described(work.authorships[0]?.author.display_name, work.publication_date, work.doi);
        return { id: shortId(work.id), name: partyOf(work, "work").name, description };
      });
    }
    const authors =
      (await ask(`${API}/authors`, { search: name, per_page: 10 }, z.object({ results: z.array(Author) })))?.data
        .results ?? [];
    return authors.map(({ id, display_name, orcid, works_count, last_known_institutions: places }) => {
      return {
        id: shortId(id),
        name: display_name,
        description: described(places?.[0]?.display_name, works_count && `${works_count} works`, orcid),
      };
    });
  },
  async read(id, ask) {
    if (!/^(W|10\.)/.test(id)) return readAuthor(id, ask);
    const reply = await ask(`${API}/works/${id.startsWith("W") ? id : `doi:${id}`}`, { select: WORK_FIELDS }, Work);
    if (!reply) return undefined;
    const listings = reply.data.authorships.map(({ author }) =>
      authorship(partyOf(author, "person"), reply.data, reply),
    );
    return { id: shortId(reply.data.id), name: partyOf(reply.data, "work").name, listings };
  },
};
