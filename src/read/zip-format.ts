import type { Zip } from "./zip.ts";

type ZipFormat = "docx" | "pptx" | "xlsx" | "epub" | "odt" | "odp" | "ods" | "other office file" | "archive";

export const WORD_PART = /^word[/\\]document\d*\.xml$/i;

const BY_PART: [RegExp, ZipFormat][] = [
  [WORD_PART, "docx"],
  [/^ppt[/\\]presentation\.xml$/i, "pptx"],
  [/^xl[/\\]workbook\.xml$/i, "xlsx"],
  [/^META-INF\/container\.xml$/, "epub"],
];
const OPEN_DOCUMENT: [string, ZipFormat][] = [
  ["opendocument.text", "odt"],
  ["opendocument.presentation", "odp"],
  ["opendocument.spreadsheet", "ods"],
];
/** Microsoft's, OpenOffice's and Apple's. */
const OTHER_OFFICE_PART = /^(?:\[Content_Types\]\.xml|META-INF\/manifest\.xml|Index\/Document\.iwa)$/;

/** Many kinds of document are zips. Their parts tell them apart. */
export function zipFormat(zip: Zip): ZipFormat {
  const has = (part: RegExp): boolean => zip.names.some((name) => part.test(name));
  const byPart = BY_PART.find(([part]) => has(part))?.[1];
  if (byPart) return byPart;
  const stated = zip.entries.find(({ name, size }) => name === "mimetype" && size < 200);
  const type = Buffer.from(stated?.read() ?? []);
  const byType = OPEN_DOCUMENT.find(([name]) => type.includes(name))?.[1];
  return byType ?? (has(OTHER_OFFICE_PART) ? "other office file" : "archive");
}
