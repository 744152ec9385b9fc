import type { Pdf } from "./pdfium.ts";

/** A field of the document's information, such as "Title". */
export function infoOf(pdf: Pdf, bytes: Uint8Array, name: string): string | undefined {
  const stated = pdf.text((buffer, length) => pdf.api.FPDF_GetMetaText(pdf.handle, name, buffer, length));
  return (stated || inTrailer(bytes, name)).trim() || undefined;
}

/** Some programs write the information into the trailer itself, where PDFium does not look. */
function inTrailer(bytes: Uint8Array, name: string): string {
  const end = Buffer.from(bytes.subarray(-2048)).toString("latin1");
  const info = end.includes("/Encrypt") ? "" : (/\/Info\s*<<(.*?)>>/s.exec(end)?.[1] ?? "");
  return new RegExp(`/${name}\\s*\\(([ -'*-[\\]-~]*)\\)`).exec(info)?.[1] ?? "";
}
