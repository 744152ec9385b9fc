import type { Block, Document } from "../document.ts";
import { dublinCore, walkXml } from "../xml.ts";
import type { Zip } from "../zip.ts";
import { DocxPart, type DocxParts, readStyles } from "./docx-part.ts";
import { Flow, firstHeading, withMargins } from "./flow.ts";
import { pathsOfType, relationshipsOf } from "./relationships.ts";

/** Reads another document that Word shows as part of this one. */
type ReadEmbedded = (bytes: Uint8Array, name: string) => Promise<Document>;

export async function readDocx(zip: Zip, mainPart: string, readEmbedded: ReadEmbedded): Promise<Document> {
  const root = new Flow();
  const related = relationshipsOf(zip, mainPart);
  const parts: DocxParts = { styles: readStyles(zip), notes: new Map(), embedded: new Map() };
  const read = (path: string, relationships = relationshipsOf(zip, path)): Block[] => {
    const part = new DocxPart(new Flow(root), parts, relationships);
    walkXml(zip.read(path), part);
    return part.finish();
  };
  const warnings: string[] = [];
  for (const path of pathsOfType(related, "aFChunk")) {
    const bytes = zip.read(path);
    const document = bytes && (await readEmbedded(bytes, path).catch(() => undefined));
    if (document) parts.embedded.set(path, document.blocks);
    warnings.push(...(document ? (document.warnings ?? []) : [`Its embedded part ${path} could not be read.`]));
  }
  for (const type of ["comments", "footnotes", "endnotes"]) read(pathsOfType(related, type)[0] ?? `word/${type}.xml`);
  const body = read(mainPart, related);
  const unreferenced = new Flow(root);
  for (const note of parts.notes.values()) unreferenced.note(note);
  const margin = (type: string): Block[] => pathsOfType(related, type).flatMap((path) => read(path));
  const blocks = withMargins(margin("header"), body.concat(unreferenced.finish()), margin("footer"));
  const about = dublinCore(zip.read("docProps/core.xml"));
  return { ...about, title: about.title ?? firstHeading(body), blocks, warnings: [...warnings, ...root.warnings] };
}
