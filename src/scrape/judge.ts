import { readPageOffThread } from "../import/documents/read-off-thread.ts";
import type { Page } from "../read/read-page.ts";
import { markupOf, mayNeedScripts, problemOfContent, problemOfStatus } from "./gate/gate.ts";
import { challengeIn, isMarkedAsPaid, type Sample } from "./gate/walls.ts";
import type { PageHooks } from "./hooks.ts";
import type { Problem } from "./problem.ts";
import type { PageFetch, Retrieved } from "./step.ts";

export interface Accepted {
  retrieved: Retrieved;
  page: Page;
  /** A hook changed the text. */
  hooked: boolean;
  /** It has so little text that its scripts may hold the rest. */
  thin: boolean;
  paid: boolean;
}

async function afterFetch(retrieved: Retrieved, hooks: PageHooks): Promise<{ body: Uint8Array; contentType?: string }> {
  const { url, status } = retrieved;
  let { body } = retrieved;
  let contentType = retrieved.headers.get("content-type") ?? undefined;
  for await (const change of hooks.run("afterFetch", () => ({ url, status, contentType, body: Buffer.from(body) }))) {
    contentType = change.contentType ?? contentType;
    if (typeof change.body === "string") contentType = `${contentType?.split(";")[0] ?? "text/html"}; charset=utf-8`;
    if (change.body !== undefined) body = Buffer.from(change.body);
  }
  return { body, contentType };
}

async function afterExtract(read: Page, url: string, hooks: PageHooks): Promise<Page> {
  let page = read;
  for await (const change of hooks.run("afterExtract", () => ({ url, ...page }))) {
    const markdown = change.markdown ?? change.text ?? page.markdown;
    const fromMarkdown = async (): Promise<string> => {
      return (await readPageOffThread(Buffer.from(markdown), { contentType: "text/markdown; charset=utf-8" })).text;
    };
    const text = change.text ?? (change.markdown === undefined ? page.text : await fromMarkdown());
    // Offsets into the old text would point at the wrong words of the new.
    const offsets = text === page.text ? {} : { pages: undefined, structure: undefined, wordBoxes: undefined };
    page = { ...page, title: change.title ?? page.title, markdown, text, ...offsets };
  }
  return page;
}

/** Reads what a step retrieved, and passes it through the gate and the user's hooks. */
export async function judge(retrieved: Retrieved, pageFetch: PageFetch, hooks: PageHooks): Promise<Accepted | Problem> {
  const { url, status, headers, facts } = retrieved;
  const unread: Sample = { askedUrl: pageFetch.url, url, status, headers, html: "", title: "", text: "" };
  if (status < 200 || status > 299) return problemOfStatus({ ...unread, html: markupOf(retrieved.body) });
  const announced = challengeIn(unread);
  if (announced) return announced;

  const { body, contentType } = await afterFetch(retrieved, hooks);
  if (body.length === 0) return { kind: "empty", reason: "The page has no text." };
  const read = await readPageOffThread(body, { url, contentType, signal: pageFetch.signal });
  const sample = {
    ...unread,
    html: read.format === "html" ? markupOf(body) : "",
    title: facts?.title || read.title,
    text: read.text,
  };
  // Only web pages can be walls. A short PDF that says "Access denied" is a real document.
  const isDocument = (retrieved.vouched || !["html", "text", "markdown"].includes(read.format)) && read.text !== "";
  const problem = isDocument ? undefined : problemOfContent(sample);
  if (problem) return problem;

  const known = { title: sample.title, author: facts?.author ?? read.author, date: facts?.date ?? read.date };
  const page = await afterExtract({ ...read, ...known }, url, hooks);
  const hooked = body !== retrieved.body || page.text !== read.text;
  return { retrieved, page, hooked, thin: mayNeedScripts(sample), paid: isMarkedAsPaid(sample.html) };
}
