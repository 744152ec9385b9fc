import type { FodderSummary } from "../../board/records.ts";
import { isPersonal } from "../../text/names/compare.ts";
import { isWebUrl } from "../../text/url.ts";
import type { FileFormat } from "../format.ts";
import { fileNameOf } from "../report/citations.ts";

type CslName = { family: string; given: string; suffix?: string } | { literal: string };

const GIVEN_THEN_FAMILY = /^(.+?) ((?:\p{Ll}\S* )*\S+?)(?:,? (Jr\.?|Sr\.?|II|III))?$/u;

function nameOf(name: string): CslName {
  if (!isPersonal(name)) return { literal: name };
  const [, surname, forenames] = /^([^, ]+), (?!Jr|Sr)([^,]+)$/.exec(name) ?? [];
  if (surname && forenames) return { family: surname, given: forenames };
  const [, given, family, suffix] = GIVEN_THEN_FAMILY.exec(name) ?? [];
  return given && family ? { family, given, suffix } : { literal: name };
}

/** Splits a byline only where every part is a full name: "Marks and Spencer" is one author. */
function authorsOf(byline: string): CslName[] {
  const parts = byline.split(/\s*;\s*|,? and |, /);
  const areFullNames = parts.every((part) => part.includes(" ") && isPersonal(part));
  return (areFullNames ? parts : byline.split(/\s*;\s*/)).map(nameOf);
}

function cslDate(date: string | undefined): { "date-parts": number[][] } | undefined {
  return date ? { "date-parts": [date.slice(0, 10).split("-").map(Number)] } : undefined;
}

function itemOf(source: FodderSummary): object {
  const { fodderId, url, title, author, publisher, publishedAt, fetchedAt, language, licence, snapshotUrl } = source;
  const onWeb = isWebUrl(url);
  const doi = /^https?:\/\/(?:dx\.)?doi\.org\/(10\..+)/.exec(url)?.[1];
  const notes = [
    !onWeb && `File: ${fileNameOf(source)}`,
    snapshotUrl && `Archived at: ${snapshotUrl}`,
    licence && `Rights: ${licence}`,
  ];
  return {
    id: fodderId,
    type: doi ? "article-journal" : onWeb ? "webpage" : publisher ? "book" : "document",
    title: title || fileNameOf(source) || url,
    author: author ? authorsOf(author) : undefined,
    [onWeb && !doi ? "container-title" : "publisher"]: publisher,
    issued: cslDate(publishedAt),
    ...(onWeb && { URL: url, DOI: doi, accessed: cslDate(fetchedAt) }),
    language,
    note: notes.filter(Boolean).join("\n") || undefined,
  };
}

/** The sources that the memos quote, for Zotero and other reference managers. */
export const cslJson: FileFormat = {
  signature: /^\[\n(\{"id":"f_|\])/,
  *write(selection) {
    const seen = new Set<string>();
    yield "[";
    for (const { citations } of selection.memos()) {
      for (const { source } of citations) {
        if (!seen.has(source.fodderId)) yield `${seen.size > 0 ? "," : ""}\n${JSON.stringify(itemOf(source))}`;
        seen.add(source.fodderId);
      }
    }
    yield "\n]\n";
  },
};
