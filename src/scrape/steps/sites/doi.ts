import { escapeUTF8 } from "entities/escape";
import { z } from "zod";
import { request } from "../../../net/client.ts";
import { isWebUrl } from "../../../text/url.ts";
import { ProblemError } from "../../problem.ts";
import { type PageFetch, pageOptionsOf, parseJsonReply, type Retrieved, Skipped, textReply } from "../../step.ts";
import { requireShareable } from "../outside.ts";
import { askService, type Site, unescaped } from "./site.ts";

const OpenAlexWork = z.object({
  display_name: z.string().nullish(),
  publication_date: z.string().nullish(),
  authorships: z.array(z.object({ author: z.object({ display_name: z.string().nullish() }) })).default([]),
  best_oa_location: z.object({ pdf_url: z.string().nullish() }).nullish(),
});

const CrossrefWork = z.object({
  message: z.object({
    title: z.array(z.string()).min(1),
    "container-title": z.array(z.string()).default([]),
    author: z.array(z.object({ given: z.string(), family: z.string(), name: z.string() }).partial()).default([]),
    issued: z.object({ "date-parts": z.array(z.array(z.int().nullable())) }).optional(),
    abstract: z.string().default(""),
  }),
});

/** The DOI at this address, escaped for a path. */
function doiOf({ host, pathname }: URL): string | undefined {
  const name = unescaped(pathname.slice(1));
  if (!/^(dx\.|www\.)?doi\.org$/.test(host) || !/^10\.\d{4,9}\/./.test(name)) return undefined;
  return name.split("/").map(encodeURIComponent).join("/");
}

async function* openCopy(pageFetch: PageFetch, name: string): AsyncGenerator<Retrieved> {
  await requireShareable(pageFetch);
  const work = parseJsonReply(
    await askService(pageFetch, "openalex", `https://api.openalex.org/works/doi:${name}`),
    OpenAlexWork,
  );
  const address = work?.best_oa_location?.pdf_url ?? "";
  if (!work || !isWebUrl(address)) throw new Skipped("OpenAlex knows of no open copy.");
  await pageFetch.approve?.(address);
  const reply = await request(address, pageOptionsOf(pageFetch));
  const author = work.authorships.flatMap(({ author }) => author.display_name ?? []).join(", ") || undefined;
  const facts = { title: work.display_name ?? undefined, author, date: work.publication_date ?? undefined };
  yield { ...reply, facts, note: `This is an open copy, which may differ from the publisher's: ${reply.url}` };
}

async function* record(pageFetch: PageFetch, name: string): AsyncGenerator<Retrieved> {
  await requireShareable(pageFetch);
  const work = parseJsonReply(
    await askService(pageFetch, "crossref", `https://api.crossref.org/works/${name}`),
    CrossrefWork,
  )?.message;
  if (!work) throw new ProblemError("gone", "Crossref has no record of it.");
  const title = (work.title[0] ?? "").replace(/<\/?[a-z:]+>/gi, "");
  const author = work.author
    .map(({ given, family, name }) => name ?? [given, family].filter(Boolean).join(" "))
    .join(", ");
  const date = work.issued?.["date-parts"][0]?.flatMap((part) => (part ? String(part).padStart(2, "0") : [])).join("-");
  const abstract = work.abstract
    .split(/<\/(?:jats:)?(?:p|title)>/)
    .map((part) => part.replace(/<[^<>]*>/g, "").replace(/\s+/g, " "));
  const heading = [
    `# ${title}`,
    author && `By ${author}.`,
    [work["container-title"][0], date].filter(Boolean).join(", "),
  ];
  const markdown = [...heading.map((line) => escapeUTF8(line)), ...abstract].join("\n\n");
  const note = `This is only Crossref's record${work.abstract ? " and abstract" : ""}: the work itself could not be had.`;
  const facts = { title, author: author || undefined, date: date || undefined };
  yield { ...textReply(pageFetch.url, markdown, "text/markdown"), vouched: true, facts, note };
}

/**
 * An open-access copy of the work. Without one the chain follows the DOI to the publisher, then falls back to Crossref.
 */
export const doi: Site = {
  name: "doi",
  source(url) {
    const name = doiOf(url);
    return name ? (pageFetch) => openCopy(pageFetch, name) : undefined;
  },
  lastResort(url) {
    const name = doiOf(url);
    return name ? (pageFetch) => record(pageFetch, name) : undefined;
  },
};
