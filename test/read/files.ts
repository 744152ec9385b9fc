import { deflateSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { type ReadOptions, readPage } from "../../src/read/read-page.ts";

export const read = (source: string, options: ReadOptions = {}) => readPage(Buffer.from(source), options);
export const readHtml = (source: string) => read(source, { url: "https://example.org/a/b", contentType: "text/html" });
export const failure = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });

export const PROSE = [
  "In the summer of 1816, Percy Bysshe Shelley and Mary Godwin took a house near Lord Byron on the shore of Lake Geneva, where the rain kept them indoors for days.",
  "Byron proposed that each of them should write a ghost story. His physician, John Polidori, later worked a fragment of Byron's into a tale called The Vampyre.",
  "Mary Godwin began the story that became Frankenstein, which was published without her name in 1818 and dedicated to her father, William Godwin.",
];

export function wrap(text: string, width: number): string {
  return text.replace(new RegExp(`(.{1,${width}})(?: |$)`, "g"), "$1\n").trimEnd();
}

export function zip(files: Record<string, string | Uint8Array>): Uint8Array {
  const entries = Object.entries(files).map(([name, data]) => [name, typeof data === "string" ? strToU8(data) : data]);
  return zipSync(Object.fromEntries(entries), { level: 1 });
}

export function docx(body: string, more: Record<string, string> = {}): Uint8Array {
  return zip({
    "word/document.xml": `<?xml version="1.0"?><w:document><w:body>${body}</w:body></w:document>`,
    ...more,
  });
}

export function epub(chapters: string[], more: Record<string, string> = {}): Uint8Array {
  const items = chapters.map((_, index) => `<item id="c${index}" href="text/part%20${index}.xhtml"/>`).reverse();
  const spine = chapters.map((_, index) => `<itemref idref="c${index}"/>`);
  const about = "<dc:title>Geneva</dc:title><dc:creator>A. Writer</dc:creator><dc:date>1831</dc:date>";
  const parts = chapters.map((body, index) => [
    `book/text/part ${index}.xhtml`,
    `<html><head><title/></head><body>${body}</body></html>`,
  ]);
  return zip({
    "META-INF/container.xml": '<container><rootfile full-path="book/content.opf"/></container>',
    "book/content.opf": `<package><metadata>${about}</metadata>${items.join("")}${spine.join("")}</package>`,
    ...Object.fromEntries(parts),
    ...more,
  });
}

/** Drawing commands for lines of Courier, 14 points apart, from `top` down. */
export function lines(text: string, { top = 700, left = 72, size = 10 } = {}): string {
  const drawn = text
    .split("\n")
    .map((line, index) => `BT /F ${size} Tf ${left} ${top - index * 14} Td (${line}) Tj ET`);
  return `${drawn.join("\n")}\n`;
}

/** A PDF with one stream of drawing commands for each page. */
export function pdf(pages: (string | Buffer)[], trailer = ""): Buffer {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, index) => `${4 + index * 2} 0 R`).join(" ")}] >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>",
    ...pages.flatMap((page, index) => {
      const packed = deflateSync(typeof page === "string" ? Buffer.from(page, "latin1") : page, { level: 1 }).toString(
        "latin1",
      );
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << /F 3 0 R >> >> /Contents ${5 + index * 2} 0 R >>`,
        `<< /Length ${packed.length} /Filter /FlateDecode >>\nstream\n${packed}\nendstream`,
      ];
    }),
  ];
  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, index) => {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${trailer} >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + end, "latin1");
}

export function newsPage(body: string, head = ""): string {
  const menu = ["Home", "Politics", "Culture", "Science", "Sport", "Contact"].map(
    (name) => `<li><a href="/${name}">${name}</a>`,
  );
  const teasers = [1, 2, 3].map(
    (n) =>
      `<div class="teaser"><h3><a href="/story/${n}">Another story, number ${n}</a></h3><p>A few words about it.</p></div>`,
  );
  return `<!doctype html><html lang="en-gb"><head><title>A wet summer | The Example</title>${head}</head><body>
    <div class="top"><ul class="menu">${menu.join("")}</ul></div>
    <div class="cookie-banner"><p>We use cookies to improve your experience. By continuing, you accept our policy.</p></div>
    <div class="page"><div class="post"><h1>A wet summer</h1><div class="entry-content">${body}</div></div>
    <div class="related"><h2>Related stories</h2>${teasers.join("")}</div></div>
    <div class="footer"><p>© The Example. All rights reserved.</p></div></body></html>`;
}
