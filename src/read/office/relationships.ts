import { posix } from "node:path";
import { walkXml } from "../xml.ts";
import type { Zip } from "../zip.ts";

export interface Relationship {
  /** The last word of its type, such as "header". */
  type: string;
  /** As written, which for a link is its address. */
  target: string;
  /** The target as the name of a part of the zip. */
  path: string;
}

/** What a part of a DOCX or PPTX refers to, by id. */
export function relationshipsOf(zip: Zip, part: string): Map<string | undefined, Relationship> {
  const found = new Map<string | undefined, Relationship>();
  const name = part.replaceAll("\\", "/");
  walkXml(zip.read(name.replace(/[^/]+$/, "_rels/$&.rels")), {
    open(tag, attribute): void {
      if (tag !== "Relationship") return;
      const target = attribute("Target") ?? "";
      const path = posix.resolve("/", posix.dirname(name), target);
      found.set(attribute("Id"), { type: attribute("Type")?.split("/").at(-1) ?? "", target, path });
    },
  });
  return found;
}

export function pathsOfType(relationships: Map<unknown, Relationship>, type: string): string[] {
  return [...new Set([...relationships.values()].flatMap((each) => (each.type === type ? [each.path] : [])))];
}
