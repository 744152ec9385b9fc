import { z } from "zod";
import type { WikidataChoice } from "../board/identity/aliases.ts";
import { foldName } from "../text/fold.ts";
import { oneLine } from "../text/printable.ts";
import type { Wikimedia } from "./wikimedia.ts";

/** The most ids or titles that either API takes at once. */
export const BATCH_SIZE = 50;
const MOST_CONTINUATIONS = 10;

export interface Item {
  names: string[];
  /** The title of its article in the English Wikipedia. */
  title?: string;
}

/** PHP writes an empty object as an empty list. */
export function byKey<Value>(value: z.ZodType<Value>): z.ZodType<Record<string, Value>> {
  return z.preprocess((json) => (Array.isArray(json) ? {} : json), z.record(z.string(), value)).default({});
}

const Search = z.object({
  search: z.array(
    z.object({
      id: z.string().regex(/^Q\d+$/),
      label: z.string().default(""),
      description: z.string().default(""),
      match: z.object({ text: z.string() }).optional(),
    }),
  ),
});
const Term = z.object({ value: z.string() });
const Entities = z.object({
  entities: byKey(
    z.object({
      missing: z.unknown().optional(),
      labels: byKey(Term),
      aliases: byKey(z.array(Term)),
      sitelinks: byKey(z.object({ title: z.string() })),
    }),
  ),
});
const Statement = z.object({
  mainsnak: z
    .object({ datavalue: z.object({ value: z.object({ id: z.string() }) }) })
    .optional()
    .catch(undefined),
});
const Claims = z.object({ entities: byKey(z.object({ claims: byKey(z.array(Statement)) })) });
const Redirects = z.object({
  continue: z.record(z.string(), z.string()).optional(),
  query: z.object({
    pages: z.array(
      z.object({
        title: z.string(),
        redirects: z.array(z.object({ title: z.string(), fragment: z.string().optional() })).default([]),
      }),
    ),
  }),
});

/** The items that bear exactly this name. The search also gives those that only start with it. */
export async function itemsCalled(api: Wikimedia, name: string): Promise<WikidataChoice[]> {
  const parameters = { action: "wbsearchentities", search: name, language: "en", type: "item", limit: "50" };
  const { search } = await api.get("wikidata", parameters, Search);
  const letters = (text: string): string => foldName(text).replace(/[\s.,]/g, "");
  return search
    .filter(({ label, match }) => [label, match?.text ?? ""].some((text) => letters(text) === letters(name)))
    .map(({ id, label, description }) => ({
      qid: id,
      label: oneLine(label, 200),
      description: oneLine(description, 300),
    }));
}

/** Unknown ids are left out. */
export async function itemsById(api: Wikimedia, qids: string[]): Promise<Map<string, Item>> {
  if (qids.length === 0) return new Map();
  const parameters = {
    ids: qids.join("|"),
    props: "labels|aliases|sitelinks",
    languages: "en|mul",
    sitefilter: "enwiki",
  };
  const { entities } = await api.get("wikidata", { action: "wbgetentities", ...parameters }, Entities);
  const found = Object.entries(entities).filter(([, entity]) => entity.missing === undefined);
  return new Map(
    found.map(([qid, { labels, aliases, sitelinks }]) => {
      const terms = [labels.en, labels.mul, ...(aliases.en ?? []), ...(aliases.mul ?? [])];
      return [qid, { names: terms.flatMap((term) => term?.value ?? []), title: sitelinks.enwiki?.title }];
    }),
  );
}

/** For each item, the items that its statements point to: a spouse, an employer, a teacher. */
export async function itemsLinkedFrom(api: Wikimedia, qids: string[]): Promise<Map<string, string[]>> {
  const parameters = { action: "wbgetentities", ids: qids.join("|"), props: "claims" };
  const { entities } = await api.get("wikidata", parameters, Claims);
  return new Map(
    Object.entries(entities).map(([qid, { claims }]) => {
      const statements = Object.values(claims).flat();
      return [qid, statements.flatMap(({ mainsnak }) => mainsnak?.datavalue.value.id ?? [])];
    }),
  );
}

/** The titles that redirect to each article. Redirects to a section are left out, as they name only a part. */
export async function redirectsTo(api: Wikimedia, titles: string[]): Promise<Map<string, string[]>> {
  const found = new Map<string, string[]>();
  const parameters = { action: "query", prop: "redirects", rdprop: "title|fragment", rdnamespace: "0", rdlimit: "max" };
  let next: Record<string, string> | undefined = titles.length > 0 ? {} : undefined;
  for (let page = 0; next && page < MOST_CONTINUATIONS; page++) {
    const asked = { ...parameters, titles: titles.join("|"), ...next };
    const reply: z.infer<typeof Redirects> = await api.get("wikipedia", asked, Redirects);
    for (const { title, redirects } of reply.query.pages) {
      const names = redirects.filter(({ fragment }) => !fragment).map((redirect) => redirect.title);
      found.set(title, [...(found.get(title) ?? []), ...names]);
    }
    next = reply.continue;
  }
  return found;
}
