import { ProblemError } from "../../problem.ts";
import { textReply } from "../../step.ts";
import { askService, type Site, unescaped } from "./site.ts";

// A published copy, under /d/e/, is plain HTML already.
const FILE = /^\/(document|spreadsheets|presentation)(?:\/u\/\d+)?\/d\/(?!e\/)([\w-]+)(?:\/(?!export)|$)/;
const EMBEDDED_PICTURE = /^\[image\d+\]: <data:.*$/gm;

const EXPORTS: Record<string, { path: string; type: string }> = {
  document: { path: "export?format=md", type: "text/markdown" },
  spreadsheets: { path: "export?format=csv", type: "text/csv" },
  presentation: { path: "export/txt", type: "text/plain" },
};

function titleIn(disposition: string | null): string | undefined {
  const name = /filename\*=UTF-8''([^;]+)/i.exec(disposition ?? "") ?? /filename="([^"]+)"/.exec(disposition ?? "");
  return name?.[1] && unescaped(name[1]).replace(/\.\w+$/, "");
}

/** A document, sheet or slide deck as Google exports it. */
export const googleDocs: Site = {
  name: "google_docs",
  source({ host, pathname, searchParams }) {
    const [, kind = "", id] = FILE.exec(pathname) ?? [];
    const format = EXPORTS[kind];
    if (host !== "docs.google.com" || !format) return undefined;
    const sheet = kind === "spreadsheets" ? searchParams.get("gid")?.match(/^\d+$/)?.[0] : undefined;
    return async function* (pageFetch) {
      const address = `https://docs.google.com/${kind}/d/${id}/${format.path}${sheet ? `&gid=${sheet}` : ""}`;
      const { headers, body } = await askService(pageFetch, "google_docs", address);
      if (headers.get("content-type")?.includes("html")) throw new ProblemError("login", "The file is not shared.");
      const text = new TextDecoder().decode(body).replace(EMBEDDED_PICTURE, "");
      const note =
        kind === "spreadsheets" && !sheet ? "This is the first sheet. For another, add its `gid`." : undefined;
      const title = titleIn(headers.get("content-disposition"));
      yield { ...textReply(pageFetch.url, text, format.type), vouched: true, facts: { title }, note };
    };
  },
};
