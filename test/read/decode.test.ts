import * as fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeText } from "../../src/read/decode.ts";

const WESTERN = "Émile Zola wrote to Paul Cézanne about the café: “très bien” – and it cost €5.\n";
const RUSSIAN = "Александр Пушкин познакомился с Николаем Гоголем в Петербурге и подсказал ему сюжет комедии.\n";

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])("%s with a byte-order mark", (encoding) => {
  const decoded = decodeText(iconv.encode(WESTERN, encoding, { addBOM: true }), { charset: "koi8-r" });
  expect(decoded).toEqual({ text: WESTERN, encoding, guessed: false });
});

test.each([
  ["utf-16le", WESTERN],
  ["utf-16be", RUSSIAN],
  ["windows-1252", WESTERN],
  ["windows-1252", "name\nZoë\n"],
  ["windows-1252", "name\nÉmile\nÅsa Öberg\nJOSÉ MUÑOZ\nSøren Kierkegaard\n"],
  ["windows-1252", "It cost £5, in São Paulo’s Conceição."],
  ["macintosh", "Émile Zola, Paul Cézanne, Kurt Gödel und Thomas Müller à Genève"],
  ["cp850", "Paul Cézanne, Kurt Gödel und Thomas Müller à Genève"],
  ["windows-1250", "Lech Wałęsa spotkał się z Czesławem Miłoszem w Gdańsku."],
  ["windows-1251", RUSSIAN],
  ["windows-1251", "name\nЛев Толстой\n"],
  ["koi8-r", RUSSIAN],
  ["iso-8859-7", "Ο Καβάφης γεννήθηκε στην Αλεξάνδρεια και έγραψε τα ποιήματά του στα ελληνικά."],
  ["shift_jis", "夏目漱石は正岡子規と出会い、俳句を学びました。二人の友情は長く続きました。"],
  ["gb18030", "鲁迅是中国现代文学的重要作家，他在北京认识了许多朋友，并且发表了很多小说。"],
  ["euc-kr", "세종대왕은 한글을 만들었고 많은 학자들과 함께 일했다. 그는 조선의 네 번째 왕이다."],
])("undeclared %s: %s", (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding)).text).toBe(text);
});

test("a declared code page is used, and a guess is reported as one", () => {
  const bytes = iconv.encode("Dvořák", "iso-8859-2");
  expect(decodeText(bytes, { charset: "ISO-8859-2" })).toEqual({
    text: "Dvořák",
    encoding: "iso-8859-2",
    guessed: false,
  });
  expect(decodeText(bytes).guessed).toBe(true);
});

test.each([
  ["utf-8", "iso-8859-1", WESTERN],
  ["utf-8", "utf-16", WESTERN],
  ["windows-1252", "utf-8", WESTERN],
  ["windows-1252", "iso-8859-1", WESTERN],
  ["windows-1252", "no-such-charset", WESTERN],
  ["windows-1251", "iso-8859-1", RUSSIAN],
])("%s that claims to be %s", (encoding, charset, text) => {
  expect(decodeText(iconv.encode(text, encoding), { charset }).text).toBe(text);
});

test("UTF-8 with a stray Western byte keeps both", () => {
  expect(decodeText(Buffer.concat([Buffer.from(WESTERN), Buffer.from([0xa9])])).text).toBe(`${WESTERN}©`);
});

test("any bytes give a well-formed string", () => {
  fc.assert(fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) => decodeText(bytes).text.isWellFormed()));
});
