import type { Reply } from "../../../net/client.ts";
import type { PageFetch, Retrieved } from "../../step.ts";
import { askService, type Site, unescaped } from "./site.ts";

const ID = String.raw`(\d{4}\.\d{4,5}(?:v\d+)?|[a-z-]+(?:\.[a-z]{2})?/\d{7}(?:v\d+)?)`;
const PAPER = new RegExp(String.raw`^(?:www\.|export\.)?arxiv\.org/(abs|pdf|html)/${ID}(?:\.pdf|/)?$`, "i");
const OWN_DOI = new RegExp(String.raw`^(?:dx\.)?doi\.org/10\.48550/(arxiv)\.${ID}$`, "i");

/** The title, authors and date on a paper's abstract page. The paper itself seldom has them as metadata. */
async function factsIn({ body }: Reply): Promise<Retrieved["facts"]> {
  const { DomUtils, parseDocument } = await import("htmlparser2");
  const tags = DomUtils.getElementsByTagName("meta", parseDocument(Buffer.from(body).toString()));
  const values = (name: string): string[] => {
    return tags.flatMap(({ attribs }) => (attribs.name === `citation_${name}` && attribs.content) || []);
  };
  const authors = values("author").map((name) => name.replace(/^([^,]+), ([^,]+)$/, "$2 $1"));
  return {
    title: values("title")[0],
    author: authors.join(", ") || undefined,
    date: values("date")[0]?.replaceAll("/", "-"),
  };
}

async function* paper(pageFetch: PageFetch, id: string, wantsPdf: boolean): AsyncGenerator<Retrieved> {
  const ask = (form: string): Promise<Reply> => askService(pageFetch, "arxiv", `https://arxiv.org/${form}/${id}`);
  const abstract = await ask("abs");
  const facts = await factsIn(abstract);
  // Older papers have no HTML, and a withdrawn one has no PDF.
  for (const form of wantsPdf ? ["pdf"] : ["html", "pdf"]) {
    const reply = await ask(form).catch(() => undefined);
    if (reply) yield { ...reply, url: `https://arxiv.org/${form}/${id}`, facts };
  }
  yield {
    ...abstract,
    url: `https://arxiv.org/abs/${id}`,
    facts,
    note: "This is the abstract: the paper could not be had.",
  };
}

/** A paper's full text, from any of its addresses. */
export const arxiv: Site = {
  name: "arxiv",
  source({ host, pathname }) {
    const address = host + unescaped(pathname);
    const [, form, id] = PAPER.exec(address) ?? OWN_DOI.exec(address) ?? [];
    return id ? (pageFetch) => paper(pageFetch, id, form === "pdf") : undefined;
  },
};
