import { expect, test } from "vitest";
import { LIMITS, MIB } from "../../src/read/limits.ts";
import { readPage } from "../../src/read/read-page.ts";
import { openZip } from "../../src/read/zip.ts";
import { docx, failure, pdf, readHtml, zip } from "./files.ts";

/** Rewrites the unpacked size that the zip's directory states for its last entry. */
function claiming(bytes: Uint8Array, size: number): Buffer {
  const buffer = Buffer.from(bytes);
  buffer.writeUInt32LE(size, buffer.lastIndexOf("PK\x01\x02") + 24);
  return buffer;
}

test.each<[string, () => Uint8Array, RegExp]>([
  ["deep HTML", () => Buffer.from("<div>".repeat(LIMITS.htmlDepth + 2)), /5,000 levels/],
  ["wide HTML", () => Buffer.from("<br>".repeat(LIMITS.htmlElements + 1)), /500,000 HTML elements/],
  ["a huge text", () => Buffer.alloc(LIMITS.textBytes + 1, "a"), /32 MiB/],
  ["endless lines", () => Buffer.from("a\n".repeat(LIMITS.lines + 1)), /lines/],
  ["a DOCX that unpacks to too much", () => claiming(docx(""), 4000 * MIB), /unpacks/],
  ["a deep DOCX", () => docx("<w:tbl>".repeat(1000)), /levels/],
  ["a PDF that unpacks to too much", () => pdf([Buffer.alloc(LIMITS.unpackedBytes + MIB, " ")]), /unpacks/],
  ["a PDF of too many pages", () => pdf(Array(LIMITS.pdfPages + 1).fill("")), /5,000 pages/],
])("refuses %s", async (_, make, message) => {
  await expect(readPage(make())).rejects.toMatchObject(failure("too_large", message));
});

test("HTML just within the depth limit is read", async () => {
  expect((await readHtml(`${"<div>".repeat(LIMITS.htmlDepth)}Deep.`)).text).toBe("Deep.");
});

test("a zip that understates its size is still stopped", () => {
  const archive = openZip(claiming(zip({ a: new Uint8Array(2 * MIB) }), 10), MIB);
  expect(() => archive.read("a")).toThrow(/more than 1 MiB/);
});

test("a zip's limit covers all the entries read, and no others", () => {
  const part = new Uint8Array(0.6 * MIB);
  const archive = openZip(zip({ "A/one": part, two: part }), MIB);
  expect(archive.read("/a/one")).toHaveLength(part.length);
  expect(archive.read("three")).toBeUndefined();
  expect(() => archive.read("two")).toThrow(/more than 1 MiB/);
});

test("cells that span rows cannot multiply the text", async () => {
  const html = `<table><tr>${`<th rowspan=9999>${"x".repeat(190)}`.repeat(50)}${"<tr><td>y".repeat(3000)}`;
  expect((await readHtml(html)).text.length).toBeLessThan(html.length * 2);
});
