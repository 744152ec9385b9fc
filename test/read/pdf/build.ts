import { deflateSync } from "node:zlib";
import { pngOf } from "../../../src/ocr/png.ts";
import type { Raster } from "../../../src/ocr/raster.ts";
import { withPdf } from "../../../src/read/pdf/pdfium.ts";
import { readPage } from "../../../src/read/read-page.ts";

export interface Sheet {
  draw: string;
  /** More entries of the page's dictionary. */
  more?: string;
  annotations?: string[];
  /** Covers the page, under what is drawn. */
  picture?: Raster;
}

const stream = (data: string, entries = "") => `<< /Length ${data.length} ${entries} >>\nstream\n${data}\nendstream`;
const standard = (name: string) => `<< /Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding /WinAnsiEncoding >>`;
const hex = (code: number, digits: number) => code.toString(16).padStart(digits, "0");

/** The letters of Helvetica, with a map that says they are others. */
function mapped(letterOf: (code: number) => string): string {
  const pairs = Array.from(
    { length: 94 },
    (_, at) =>
      `<${hex(at + 33, 2)}> <${Buffer.from(letterOf(at + 33), "utf16le")
        .swap16()
        .toString("hex")}>`,
  );
  return stream(
    `begincmap 1 begincodespacerange <00> <ff> endcodespacerange 94 beginbfchar ${pairs.join("\n")} endbfchar endcmap`,
  );
}

/** Fonts: F is Courier, T Times, B bold, Z Chinese and not embedded, and X has the letters that `letterOf` gives. */
export function build(sheets: (string | Sheet)[], letterOf = (code: number) => "!#$%&()*+"[code % 9]): Buffer {
  const objects = ["", ""];
  const add = (object: string) => `${objects.push(object)} 0 R`;
  const chinese = `<< /Type /Font /Subtype /Type0 /BaseFont /STSong-Light /Encoding /UniGB-UCS2-H /DescendantFonts [<< /Type /Font
    /Subtype /CIDFontType0 /BaseFont /STSong-Light /CIDSystemInfo << /Registry (Adobe) /Ordering (GB1) /Supplement 4 >> >>] >>`;
  const wrong = `<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /ToUnicode ${add(mapped(letterOf))} >>`;
  const fonts = `/F ${add(standard("Courier"))} /T ${add(standard("Times-Roman"))} /B ${add(standard("Times-Bold"))} /Z ${add(chinese)} /X ${add(wrong)}`;
  const fields = [];
  const kids = sheets.map((sheet) => {
    const {
      draw,
      more = "",
      annotations = [],
      picture,
    } = typeof sheet === "string" ? ({ draw: sheet } as Sheet) : sheet;
    const marks = annotations.map((entries) => add(`<< /Type /Annot ${entries} >>`));
    fields.push(...marks.filter((_, at) => annotations[at].includes("/Widget")));
    const about =
      picture &&
      `/Subtype /Image /Width ${picture.width} /Height ${picture.height} /BitsPerComponent 8 /ColorSpace /DeviceGray /Filter /FlateDecode`;
    const image = picture
      ? `/XObject << /I ${add(stream(deflateSync(picture.pixels).toString("latin1"), about))} >>`
      : "";
    const content = add(stream(`${picture ? "q 612 0 0 792 0 0 cm /I Do Q\n" : ""}${draw}`));
    return add(`<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << ${fonts} >> ${image} >>
      /Contents ${content} /Annots [${marks.join(" ")}] ${more} >>`);
  });
  objects[0] = `<< /Type /Catalog /Pages 2 0 R /AcroForm << /Fields [${fields.join(" ")}] >> >>`;
  objects[1] = `<< /Type /Pages /Count ${kids.length} /Kids [${kids.join(" ")}] >>`;
  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  return Buffer.from(
    `${file}${table}trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`,
    "latin1",
  );
}

/** Lines of text from `y` down. A letter of Courier at size 10 is 6 points wide. */
export function at(x: number, y: number, text: string, { font = "F", size = 10, step = 12 } = {}): string {
  const lines = text.replace(/[()\\]/g, "\\$&").split("\n");
  return lines.map((line, index) => `BT /${font} ${size} Tf ${x} ${y - index * step} Td (${line}) Tj ET\n`).join("");
}

export const textOf = async (...sheets: (string | Sheet)[]) => (await readPage(build(sheets))).text;

/** What a scanner would make of a page, at 200 dots an inch. */
export function scanOf(draw: string): Promise<Raster> {
  return withPdf(build([draw]), undefined, (pdf) => pdf.withPage(0, (page) => page.draw(200 / 72, Infinity).raster));
}

export const png = (raster: Raster) =>
  pngOf(
    raster,
    Array.from({ length: 768 }, (_, at) => Math.floor(at / 3)),
  );

/** A grey TIFF. `compression` is 1 for none or 8 for Deflate. */
export function tiff(pages: Raster[], compression = 1): Buffer {
  const parts = [Buffer.from("II*\0\x08\0\0\0", "latin1")];
  let offset = 8;
  for (const [index, { width, height, pixels }] of pages.entries()) {
    const data = compression === 8 ? deflateSync(pixels) : Buffer.from(pixels);
    const tags = {
      256: width,
      257: height,
      258: 8,
      259: compression,
      262: 1,
      273: offset + 114,
      277: 1,
      278: height,
      279: data.length,
    };
    const directory = Buffer.alloc(114);
    directory.writeUInt16LE(9);
    for (const [place, [tag, value]] of Object.entries(tags).entries()) {
      directory.writeUInt32LE(Number(tag) + ((value < 2 ** 16 ? 3 : 4) << 16), 2 + place * 12);
      directory.writeUInt32LE(1, 6 + place * 12);
      directory.writeUInt32LE(value, 10 + place * 12);
    }
    offset += 114 + data.length;
    directory.writeUInt32LE(index < pages.length - 1 ? offset : 0, 110);
    parts.push(directory, data);
  }
  return Buffer.concat(parts);
}
