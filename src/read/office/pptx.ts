import type { Block, Document } from "../document.ts";
import { type Attribute, dublinCore, walkXml } from "../xml.ts";
import type { Zip } from "../zip.ts";
import { commentNote, Flow, firstHeading, type Look } from "./flow.ts";
import { pathsOfType, relationshipsOf } from "./relationships.ts";

const PRESENTATION = "ppt/presentation.xml";
const NO_CONTENT = /^(?:sldNum|dt|sldImg)$/;

export function readPptx(zip: Zip): Document {
  const related = relationshipsOf(zip, PRESENTATION);
  const paths = new Set<string>();
  walkXml(zip.read(PRESENTATION), {
    open(tag, attribute): void {
      const path = tag === "sldId" && related.get(attribute(":id"))?.path;
      if (path) paths.add(path);
    },
  });
  const authors = new Map<string | undefined, string | undefined>();
  for (const path of [...pathsOfType(related, "commentAuthors"), ...pathsOfType(related, "authors")]) {
    walkXml(zip.read(path), { open: (_tag, attribute) => authors.set(attribute("id"), attribute("name")) });
  }
  const root = new Flow();
  const blocks = slidesAsBlocks([...paths].map((path) => readSlide(zip, path, new Flow(root), authors)));
  const about = dublinCore(zip.read("docProps/core.xml"));
  // The stored title is usually the template's.
  return { ...about, title: firstHeading(blocks) ?? about.title, blocks, warnings: root.warnings };
}

/** Numbers the slides. A slide does not stand under the heading or the note of the one before it. */
export function slidesAsBlocks(slides: Block[][]): Block[] {
  return slides.flatMap(([first, ...rest], index) => {
    if (!first) return [];
    const marks: Block["marks"] = [
      { start: 0, unit: "slide", label: `${index + 1}` },
      { start: 0, unit: "note", label: "" },
    ];
    if (first.kind !== "heading") marks.push({ start: 0, unit: "heading", label: "" });
    return [{ ...first, marks: marks.concat(first.marks ?? []) }, ...rest];
  });
}

function readSlide(zip: Zip, path: string, flow: Flow, authors: Map<string | undefined, string | undefined>): Block[] {
  const related = relationshipsOf(zip, path);
  for (const part of [path, ...pathsOfType(related, "diagramData")]) writeShapes(zip.read(part), flow);
  for (const part of pathsOfType(related, "notesSlide")) {
    flow.note({ label: "speaker's notes", blocks: writeShapes(zip.read(part), new Flow(flow)).finish() });
  }
  for (const part of pathsOfType(related, "comments")) {
    let [author, inText] = ["", false];
    let text = "";
    walkXml(zip.read(part), {
      open(tag, attribute): void {
        inText = tag === "text" || tag === "t";
        if (tag === "cm" || tag === "reply") author = attribute("authorId") ?? "";
        if (tag === "txBody" || tag === "text") text = "";
      },
      text(words): void {
        if (inText) text += words;
      },
      close(tag): void {
        inText = false;
        if (tag === "p") text += "\n";
        if (tag === "txBody" || tag === "text") {
          flow.note(commentNote(authors.get(author) ?? "", [{ kind: "paragraph", text }]));
        }
      },
    });
  }
  return flow.finish();
}

function lookOf(attribute: Attribute): Look {
  return { struck: /^(?:sng|dbl)/.test(attribute("strike") ?? ""), raised: Number(attribute("baseline")) > 0 };
}

function writeShapes(xml: Uint8Array | undefined, flow: Flow): Flow {
  let placeholder = "";
  let look: Look = {};
  let [inText, inFallback] = [false, false];
  walkXml(xml, {
    open(tag, attribute): void {
      inFallback ||= tag === "Fallback";
      inText = tag === "t";
      if (tag === "sp" || tag === "graphicFrame") placeholder = "";
      else if (tag === "ph") placeholder = attribute("type") ?? "";
      else if (tag === "p") {
        flow.openParagraph();
        if (/^(?:title|ctrTitle)$/.test(placeholder)) flow.style({ kind: "heading", level: 2 });
      } else if (tag === "r" || tag === "fld") look = {};
      else if (tag === "rPr") look = lookOf(attribute);
      else if (tag === "br") flow.write("\n");
      else if (tag === "tbl") flow.openTable();
      else if (tag === "tc") flow.openCell();
    },
    text(text): void {
      if (inText && !inFallback && !NO_CONTENT.test(placeholder)) flow.write(text, look);
    },
    close(tag): void {
      inFallback &&= tag !== "Fallback";
      inText = false;
      if (tag === "p") flow.closeParagraph();
      else if (tag === "tc") flow.closeCell();
      else if (tag === "tr") flow.closeRow();
    },
  });
  return flow;
}
