import { Parser } from "htmlparser2";
import { decodeText } from "./decode.ts";
import type { Document } from "./document.ts";
import { checkCount, LIMITS } from "./limits.ts";

/** Gives an attribute by its name without a prefix. ":id" gives only one that has a prefix, such as "r:id". */
export type Attribute = (name: string) => string | undefined;

/** Tags come without their namespace prefix, which a file is free to choose. */
export interface XmlVisitor {
  open(tag: string, attribute: Attribute): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** No entity is defined or loaded. */
export function walkXml(bytes: Uint8Array | undefined, visitor: XmlVisitor): void {
  if (!bytes) return;
  const open: string[] = [];
  const parser = new Parser(
    {
      onopentag(name, attributes): void {
        checkCount(open.push(name), LIMITS.xmlDepth, "levels of nested XML");
        visitor.open(localName(name), (wanted) => {
          const isWanted = (key: string): boolean =>
            wanted[0] === ":" ? key.endsWith(wanted) : localName(key) === wanted;
          return Object.entries(attributes).find(([key]) => isWanted(key))?.[1];
        });
      },
      ontext: (text) => visitor.text?.(text),
      onclosetag(name): void {
        // Where a file ends inside a tag, the parser closes that tag without having opened it.
        if (open.at(-1) !== name) return;
        open.pop();
        visitor.close?.(localName(name));
      },
    },
    { xmlMode: true },
  );
  parser.end(decodeText(bytes).text);
}

/** Office files and EPUB describe themselves in Dublin Core. */
export function dublinCore(bytes: Uint8Array | undefined): Omit<Document, "blocks"> {
  const values = new Map<string, string[]>(
    ["title", "creator", "date", "created", "language"].map((name) => [name, []]),
  );
  let text = "";
  walkXml(bytes, {
    open(): void {
      text = "";
    },
    text(part): void {
      text += part;
    },
    close(tag): void {
      if (values.has(tag) && text.trim()) values.get(tag)?.push(text.trim());
    },
  });
  const first = (name: string): string | undefined => values.get(name)?.[0];
  return {
    title: first("title"),
    author: values.get("creator")?.join("; "),
    date: first("date") ?? first("created"),
    language: first("language"),
  };
}
