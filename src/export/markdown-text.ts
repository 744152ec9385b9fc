import type { Standing } from "../analysis/standing.ts";
import type { FodderSummary, Meta, Node } from "../board/records.ts";
import { oneLine, plural, printable } from "../text/printable.ts";
import { isWebUrl } from "../text/url.ts";
import { type Citation, type ExportedMemo, fieldsText, quoteCaveats, statementCaveats } from "./selection.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

export const SECTIONS: { standing: Standing; title: string; meaning: string }[] = [
  { standing: "stated", title: "Claims", meaning: "A quoted source states each of these." },
  { standing: "alleged", title: "Allegations", meaning: "These are alleged, not established." },
  { standing: "denied", title: "Denials", meaning: "These are denied." },
  {
    standing: "doubtful",
    title: "Doubtful",
    meaning: "A second reading found that their quotes do not bear these out.",
  },
  { standing: "unsourced", title: "Unsourced", meaning: "These were added by hand, with no quote." },
  { standing: "lead", title: "Leads", meaning: "These names only appear together. Nothing is claimed." },
  { standing: "rejected", title: "Rejected", meaning: "These were rejected in review." },
];

/** Escapes text as one line for CommonMark, GitHub and Obsidian. The result is not safe at the start of a line. */
export function plain(text: string): string {
  return printable(oneLine(text)).replace(/[&<>\\`*_[\]#|~$%^{}]|=(?==)/g, (char) => ENTITIES[char] ?? `\\${char}`);
}

/** A link for a web address, and text for any other. */
export function address(url: string): string {
  if (!isWebUrl(url)) return plain(url);
  return `<${new URL(url).href.replace(/[<>`\s]/g, encodeURIComponent)}>`;
}

export function fieldsLine(meta: Meta): string {
  return plain(fieldsText(meta));
}

/** What a reader needs to find a source again, and to know that it is the same one. */
export function sourceFacts(source: FodderSummary): string[] {
  const facts = [
    source.author && `by ${plain(source.author)}`,
    source.publisher && plain(source.publisher),
    source.licence && `licence: ${plain(source.licence)}`,
    source.publishedAt && `published ${plain(source.publishedAt)}`,
    address(source.url),
    source.snapshotUrl && `archived at ${address(source.snapshotUrl)}`,
    source.fetchedAt && `stored ${plain(source.fetchedAt.slice(0, 10))}`,
    source.sha256 && `SHA-256 ${plain(source.sha256)}`,
  ];
  return facts.filter((fact): fact is string => Boolean(fact));
}

/** A memo as an item of a list, with its quotes under it. */
export function memoItem(
  memo: ExportedMemo,
  write: { node(node: Node): string; citation(citation: Citation): string },
): string {
  const { state, note } = memo.review;
  const about = [
    memo.citations.length > 0 && plural(memo.sourceCount, "independent source"),
    state === "accepted" && "accepted in review",
    note && `note: ${plain(note)}`,
    plain(memo.memoId),
  ];
  const names = memo.targets.map(write.node).join(memo.symmetric ? " — " : " → ");
  const quoted = (citations: Citation[]): string[] =>
    citations.map((citation) => {
      const place = [write.citation(citation), ...[citation.location ?? [], quoteCaveats(citation)].flat().map(plain)];
      return `\n  > “${plain(citation.quote)}” ${place.join(", ")}\n`;
    });
  const statements = memo.statements.flatMap((statement) => {
    const said = [fieldsLine(statement.meta), ...statementCaveats(memo, statement).map(plain)]
      .filter(Boolean)
      .join("; ");
    return [...(said ? [`\n  *${said}*\n`] : []), ...quoted(memo.citationsOf(statement))];
  });
  const body = memo.lead ? quoted(memo.citations) : statements;
  return `- ${names}: ${plain(memo.label)} (${about.filter(Boolean).join(", ")})\n${body.join("")}\n`;
}
