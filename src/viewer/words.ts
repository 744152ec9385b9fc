import type { Meta } from "../board/records.ts";
import { dateOf, type TimeWindow } from "../text/period.ts";
import { plural } from "../text/printable.ts";
import type { ViewMemo, ViewNode } from "./data.ts";
import { cautionsOn, type Standing, type ViewLink } from "./links.ts";

const MONTHS = "January February March April May June July August September October November December".split(" ");

export const STANDING_WORDS: Record<Standing, { name: string; meaning: string }> = {
  claim: { name: "Stated", meaning: "a source says so" },
  alleged: { name: "Alleged", meaning: "reported, not asserted" },
  denied: { name: "Denied", meaning: "a source denies it" },
  unsourced: { name: "Unsourced", meaning: "added with no quote" },
  doubtful: { name: "Doubtful", meaning: "a second reading doubts it" },
  lead: { name: "Lead", meaning: "only named together" },
  rejected: { name: "Rejected", meaning: "turned down in review" },
};

/** "worked_for" and "workedFor" become "worked for". */
export function humanise(identifier: string): string {
  return identifier.replaceAll("_", " ").replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, (it) => ` ${it.toLowerCase()}`);
}

export function capitalised(text: string): string {
  return text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

export function kindOf(memo: ViewMemo): string {
  if (memo.lead) return "named together";
  return memo.kind ? humanise(memo.kind) : memo.targets.length > 1 ? "connected" : "note";
}

/** The kinds of the memos from which a line is drawn. */
export function kindsOn(link: ViewLink): string[] {
  return link.kinds.map(kindOf);
}

/** The two ends, with an arrow if the link is of one kind and runs one way. */
export function pairName(nodes: ViewNode[], { a, b, kinds, pointsToA, pointsToB }: ViewLink): string {
  const names = (pointsToA && !pointsToB ? [b, a] : [a, b]).map((node) => nodes[node]?.name);
  return names.join(pointsToA === pointsToB || kinds.length > 1 ? " and " : " → ");
}

/** Such as "married, knew · 3 sources". */
export function describeLink(link: ViewLink): string {
  const kinds = kindsOn(link);
  const named = kinds.slice(0, 2).join(", ") + (kinds.length > 2 ? ` and ${kinds.length - 2} more` : "");
  const standing = link.standing !== "claim" && link.standing !== "lead" && link.standing;
  const others = { denied: "a denial", alleged: "an allegation", doubtful: "a doubt" };
  const doubts = cautionsOn(link).flatMap((it) => (it === link.standing ? [] : others[it]));
  return [
    named,
    standing,
    link.sources > 0 && plural(link.sources, "source"),
    doubts.length > 0 && `also ${doubts.join(" and ")}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** "1816-06-16" becomes "16 June 1816". Anything else stays as it is. */
export function longDate(date: string): string {
  const [, year, month, day] = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:$|T)/.exec(date) ?? [];
  return year ? [Number(day), MONTHS[Number(month) - 1], Number(year)].filter(Boolean).join(" ") : date;
}

/** When a statement says that it was, in its own words where it has them: "spring 1816", "1816 to 1820". */
export function whenText(meta: Meta): string | undefined {
  const [date, from, until] = [meta.date, meta.from, meta.until].map((it) =>
    typeof it === "string" || typeof it === "number" ? longDate(String(it)) : "",
  );
  const period = from && until ? `${from} to ${until}` : from ? `from ${from}` : until && `until ${until}`;
  return [date, period].filter(Boolean).join(", ") || longDate(dateOf(meta) ?? "") || undefined;
}

export function valueText(value: unknown): string {
  if (Array.isArray(value)) return value.map(valueText).join(", ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "string" ? value : JSON.stringify(value);
}

export function someone(actor: string): string {
  return { person: "a person", agent: "an agent" }[actor] ?? actor;
}

export function joinNames([first = "", ...others]: string[], isSymmetric: boolean): string {
  if (others.length === 0) return first;
  return first + (isSymmetric ? (others.length > 1 ? ", " : " and ") : " → ") + others.join(", ");
}

/** Such as "As of May 1816" and "1816 to 1820". */
export function windowText({ start, end }: TimeWindow): string {
  const [from, to] = [start, end].map((date) => date && longDate(date));
  if (!from) return `As of ${to}`;
  return !to ? `From ${from}` : from === to ? `In ${from}` : `${from} to ${to}`;
}
