import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text as bodyOf } from "node:stream/consumers";
import { z } from "zod";
import type { RelationDocument } from "../data.ts";

const HITS = 10;
const K1 = 1.2;
const B = 0.75;

/** "strict" returns only pages with a quoted name from every group; "loose" ranks on words and ignores all syntax. */
export const MATCHINGS = ["strict", "loose"] as const;
type Matching = (typeof MATCHINGS)[number];

/** The indices of the best documents for a query. */
export type Engine = (query: string) => number[];

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** BM25 over the documents' words. It knows nothing of their labels, and shares no code with the product. */
export function searchEngine(documents: RelationDocument[], matching: Matching): Engine {
  const texts = documents.map(({ title, sentences }) => wordsOf([title, ...sentences].join(" ")));
  const spaced = texts.map((words) => ` ${words.join(" ")} `);
  const meanLength = texts.reduce((sum, words) => sum + words.length, 0) / texts.length;
  const counts = new Map<string, Map<number, number>>();
  for (const [index, words] of texts.entries()) {
    for (const word of words) {
      const inDocuments = counts.get(word) ?? new Map<number, number>();
      counts.set(word, inDocuments.set(index, (inDocuments.get(index) ?? 0) + 1));
    }
  }
  return (query) => {
    const scores = new Map<number, number>();
    for (const word of new Set(wordsOf(query.replaceAll(" OR ", " ")))) {
      const inDocuments = counts.get(word) ?? new Map<number, number>();
      const rarity = Math.log(1 + (texts.length - inDocuments.size + 0.5) / (inDocuments.size + 0.5));
      for (const [index, count] of inDocuments) {
        const damping = K1 * (1 - B + (B * (texts[index]?.length ?? 0)) / meanLength);
        scores.set(index, (scores.get(index) ?? 0) + (rarity * count * (K1 + 1)) / (count + damping));
      }
    }
    const groups = matching === "strict" ? (query.match(/"[^"]*"(?: OR "[^"]*")*/g) ?? []) : [];
    const required = groups.map((group) => group.split(" OR ").map((phrase) => ` ${wordsOf(phrase).join(" ")} `));
    return [...scores]
      .filter(([index]) => required.every((phrases) => phrases.some((phrase) => spaced[index]?.includes(phrase))))
      .sort((x, y) => y[1] - x[1] || x[0] - y[0])
      .slice(0, HITS)
      .map(([index]) => index);
  };
}

interface SimulatedWeb {
  url: string;
  queries: string[];
  /** The documents that have been fetched. */
  fetched: Set<number>;
  close(): void;
}

function pageOf({ title, sentences }: RelationDocument): string {
  const escaped = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const paragraphs = sentences.map((sentence) => `<p>${escaped(sentence)}</p>`).join("");
  return `<!doctype html><title>${escaped(title)}</title><article><h1>${escaped(title)}</h1>${paragraphs}</article>`;
}

/** Serves the documents as pages on loopback, and the engine in Serper's wire format. */
export async function serveWeb(documents: RelationDocument[], engine: Engine): Promise<SimulatedWeb> {
  const queries: string[] = [];
  const fetched = new Set<number>();
  const server = createServer(async (request, response) => {
    if (request.method === "POST") {
      const { q } = z.object({ q: z.string() }).parse(JSON.parse(await bodyOf(request)));
      queries.push(q);
      const organic = engine(q).map((index) => {
        const { title, sentences } = documents[index] ?? {};
        return { title, link: `http://${request.headers.host}/page/${index}`, snippet: sentences?.[0] };
      });
      response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ organic }));
      return;
    }
    const index = Number(request.url?.match(/^\/page\/(\d+)$/)?.[1]);
    const document = documents[index];
    if (document) fetched.add(index);
    response.writeHead(document ? 200 : 404, { "content-type": "text/html; charset=utf-8" });
    response.end(document && pageOf(document));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = (): void => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, queries, fetched, close };
}
