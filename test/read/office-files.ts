import { createRequire } from "node:module";
import { zip } from "./files.ts";

export const run = (text: string, look = "") => `<w:r><w:rPr>${look}</w:rPr><w:t>${text}</w:t></w:r>`;
export const paragraph = (...runs: string[]) => `<w:p>${runs.join("")}</w:p>`;
export const relationships = (...parts: [type: string, target: string][]) =>
  `<Relationships>${parts.map(([type, target]) => `<Relationship Id="${target}" Type="x/${type}" Target="${target}"/>`).join("")}</Relationships>`;

const NAMESPACES = ["office", "text", "table", "style", "drawing"]
  .map((name) => `xmlns:${name === "drawing" ? "draw" : name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`)
  .join(" ");

const STYLES = `<office:automatic-styles>
<style:style style:name="S" style:family="text"><style:text-properties style:text-line-through-style="solid" style:text-line-through-type="single"/></style:style>
<style:style style:name="H" style:family="text"><style:text-properties text:display="none"/></style:style>
<style:style style:name="U" style:family="text"><style:text-properties style:text-position="super 58%"/></style:style>
<style:page-layout style:name="L"/></office:automatic-styles>`;
const MARGINS = `<office:master-styles><style:master-page style:name="Standard" style:page-layout-name="L">
<style:header><text:p>Halden Freight</text:p></style:header>
<style:footer><text:p>Page <text:page-number>1</text:page-number></text:p></style:footer></style:master-page></office:master-styles>`;
const cell = (text: string) => `<table:table-cell><text:p>${text}</text:p></table:table-cell>`;
const LETTER = `<office:body><office:text>
<text:p>Marta Oyelaran signed<text:note text:note-class="footnote"><text:note-citation>1</text:note-citation><text:note-body><text:p>She is a sister of José Gonçalves.</text:p></text:note-body></text:note> the lease. Łukasz Wójcik met 林美华 and Wendt<text:span text:style-name="U">3</text:span> there.</text:p>
<text:p>It was <text:span text:style-name="H">not </text:span>paid to <text:span text:style-name="S">Tobias Wendt </text:span>Ines Carvalho.<office:annotation><dc:creator>Pavel Dunmore</dc:creator><text:p>I doubt it.</text:p></office:annotation></text:p>
<table:table><table:table-column table:number-columns-repeated="3"/><table:table-row>${["Name", "Post", "Sum"].map(cell).join("")}</table:table-row><table:table-row>${["Анна Петрова", "", "37,400"].map(cell).join("")}</table:table-row></table:table>
<text:p>The end.</text:p></office:text></office:body>`;

/** What every word processor's form of the letter must give. */
export const LETTER_TEXT = [
  "Halden Freight",
  "Marta Oyelaran signed the lease.",
  "She is a sister of José Gonçalves.",
  "Łukasz Wójcik met 林美华 and Wendt there.",
  "It was paid to Ines Carvalho.",
  "Comment by Pavel Dunmore: I doubt it.",
  "Name | Post | Sum\nАнна Петрова | | 37,400",
  "The end.",
].join("\n\n");

export const openDocument = (kind: string, body: string, styles = "") =>
  zip({
    mimetype: `application/vnd.oasis.opendocument.${kind}`,
    "content.xml": `<office:document-content>${STYLES}${body}</office:document-content>`,
    "styles.xml": `<office:document-styles>${styles}</office:document-styles>`,
  });

export const letterOdt = () => openDocument("text", LETTER, MARGINS);

/** An office file that is one XML document, which LibreOffice can turn into any other. */
export const flatDocument = (kind: string, content: string) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<office:document ${NAMESPACES} xmlns:dc="http://purl.org/dc/elements/1.1/" office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.${kind}">${content}</office:document>`;

export const letterFodt = () => flatDocument("text", STYLES + MARGINS + LETTER);

/** A compound file, as Word 97 and Outlook write. An object is a folder. */
export function compoundFile(top: Record<string, unknown>): Uint8Array {
  const entries = [];
  const add = (name: string, content, type: number): number => {
    const entry = {
      name,
      type,
      children: [],
      length: content.length ?? 0,
      binaryProvider: () => Uint8Array.from(content),
    };
    const index = entries.push(entry) - 1;
    for (const [child, inner] of type === 2 ? [] : Object.entries(content)) {
      entry.children.push(add(child, inner, inner instanceof Uint8Array ? 2 : 1));
    }
    return index;
  };
  add("Root Entry", top, 5);
  return createRequire(import.meta.url)("@kenjiuno/msgreader/lib/Burner.js").burn(entries);
}

/** The two streams of a Word 97 file that holds only text. */
export function docStreams(text: string) {
  const stream = Buffer.concat([Buffer.alloc(1024), Buffer.from(text, "utf16le")]);
  const table = Buffer.alloc(21);
  stream.writeUInt16LE(0xc1, 2);
  stream.writeUInt32LE(text.length, 0x4c);
  stream.writeUInt32LE(table.length, 0x1a6);
  table.writeUInt8(2);
  table.writeUInt32LE(16, 1);
  table.writeUInt32LE(text.length, 9);
  table.writeUInt32LE(1024, 15);
  return { WordDocument: stream, "0Table": table };
}

export function outlookMessage(): Uint8Array {
  const fields = (values: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(values).map(([tag, text]) => [`__substg1.0_${tag}001F`, Buffer.from(text, "utf16le")]),
    );
  return compoundFile({
    ...fields({ "0037": "The lease", "0C1A": "Carvalho, Ines", "5D01": "ines@example.org", 1000: "I met José." }),
    "__recip_version1.0_#00000000": fields({ 3001: "Pavel Dunmore", "39FE": "pavel@example.org" }),
    "__attach_version1.0_#00000000": { ...fields({ 3707: "a.txt" }), "__substg1.0_37010102": Buffer.from("Attached.") },
  });
}
