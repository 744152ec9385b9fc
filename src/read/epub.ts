import { posix } from "node:path";
import { CorkboardError } from "../errors.ts";
import { decodeText } from "./decode.ts";
import type { Block, Document } from "./document.ts";
import { declaredCharset } from "./html/charset.ts";
import { IN } from "./html/element.ts";
import { parseHtml } from "./html/parse.ts";
import { checkCount, LIMITS } from "./limits.ts";
import { dublinCore, walkXml } from "./xml.ts";
import type { Zip } from "./zip.ts";

const EPUB_CONTAINER = "META-INF/container.xml";

export function readEpub(zip: Zip): Document {
  const [packagePath = ""] = attributesIn(zip.read(EPUB_CONTAINER), "rootfile", "full-path");
  const description = zip.read(packagePath);
  const encrypted = new Set(attributesIn(zip.read("META-INF/encryption.xml"), "CipherReference", "URI").map(unescaped));
  const blocks: Block[] = [];
  const warnings: string[] = [];
  let elements = 0;
  for (const href of chaptersOf(description)) {
    const path = posix.join(posix.dirname(packagePath), unescaped(href));
    if (encrypted.has(path))
      throw new CorkboardError("unreadable", "The book is encrypted (DRM). Use a copy without it.");
    const bytes = zip.read(path);
    if (!bytes) {
      warnings.push(`The book lacks its part ${path}.`);
      continue;
    }
    const chapter = parseHtml(decodeText(bytes, { charset: declaredCharset(bytes) }).text, true);
    elements += chapter.elements;
    checkCount(elements, LIMITS.htmlElements, "HTML elements");
    for (const block of chapter.blocks) if (!(block.element.inside & (IN.hidden | IN.nav))) blocks.push(block);
  }
  if (blocks.length === 0)
    throw new CorkboardError("unreadable", "The book is damaged, or holds only pictures: it has no text.");
  return { ...dublinCore(description), blocks, warnings };
}

function attributesIn(xml: Uint8Array | undefined, wantedTag: string, name: string): string[] {
  const values: string[] = [];
  walkXml(xml, {
    open(tag, attribute): void {
      if (tag === wantedTag) values.push(attribute(name) ?? "");
    },
  });
  return values;
}

/** In reading order. */
function chaptersOf(description: Uint8Array | undefined): string[] {
  const files = new Map<string | undefined, string | undefined>();
  walkXml(description, {
    open(tag, attribute): void {
      if (tag === "item" && !attribute("media-type")?.startsWith("image/"))
        files.set(attribute("id"), attribute("href"));
    },
  });
  return [...new Set(attributesIn(description, "itemref", "idref"))].flatMap((id) => files.get(id) ?? []);
}

function unescaped(href: string): string {
  try {
    return decodeURIComponent(href);
  } catch {
    return href;
  }
}
