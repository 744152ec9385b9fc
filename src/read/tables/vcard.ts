import iconv from "iconv-lite";
import { CorkboardError } from "../../errors.ts";
import { oneLine, plural } from "../../text/printable.ts";
import type { Entity, Graph } from "./graph.ts";
import { checkMarks, checkTableSize, cleanText } from "./table.ts";

interface Card {
  number: number;
  /** Each property's values, still escaped. */
  values: Map<string, string[]>;
}

const PROPERTY = /^(?:[\w-]+\.)?([\w-]+)((?:;(?:"[^"]*"|[^:";])*)*):(.*)$/s;
const READ = /^(VERSION|PRODID|REV|UID|FN|N|ORG|TITLE|EMAIL|BDAY|KIND|X-ABSHOWAS)$/;

/** Phones still write vCard 2.1, with names in quoted-printable. */
function decoded(value: string, parameters: string): string {
  if (!/quoted-printable/i.test(parameters)) return value;
  const charset = /charset=([\w-]+)/i.exec(parameters)?.[1] ?? "utf-8";
  const bytes = value.replace(/=([0-9a-f]{2})/gi, (_all, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return iconv.decode(Buffer.from(bytes, "latin1"), iconv.encodingExists(charset) ? charset : "utf-8");
}

function unfolded(text: string): { number: number; text: string }[] {
  checkMarks(text, ["\n"]);
  const lines: { number: number; text: string; isEncoded: boolean }[] = [];
  let endsInEquals = false;
  for (const [at, line] of text.split("\n").entries()) {
    const last = lines.at(-1);
    const part = line.replace(/=\s*$/, "");
    if (last?.isEncoded && endsInEquals) last.text += part;
    else if (last && /^[ \t]/.test(line) && !/^\s*(BEGIN|END):VCARD/i.test(line)) last.text += line.slice(1);
    else if (line.trim()) {
      const isEncoded = /^[^:]*quoted-printable/i.test(line);
      lines.push({ number: at + 1, text: (isEncoded ? part : line).trimStart(), isEncoded });
    }
    endsInEquals = part !== line;
  }
  return lines;
}

function cardsOf(text: string): Card[] {
  const cards: Card[] = [];
  let open: Card | undefined;
  const cutShort = ({ number }: Card): CorkboardError =>
    new CorkboardError("invalid_input", `Line ${number}: this card has no END:VCARD.`);
  for (const line of unfolded(text)) {
    const [, written = "", parameters = "", value = ""] = PROPERTY.exec(line.text.slice(0, 10_000)) ?? [];
    const name = written.toUpperCase();
    if (name === "BEGIN") {
      if (open) throw cutShort(open);
      open = { number: line.number, values: new Map() };
      checkTableSize(cards.push(open), "rows");
    } else if (name === "END") open = undefined;
    else if (name && open && !open.values.get(name)?.push(decoded(value, parameters)))
      open.values.set(name, [decoded(value, parameters)]);
  }
  if (open) throw cutShort(open);
  return cards;
}

function entityOf({ number, values }: Card): Entity | undefined {
  const plain = (value = ""): string =>
    cleanText(value.replace(/\\(.)/g, (_all, char: string) => (/n/i.test(char) ? " " : char)));
  const first = (name: string): string => plain(values.get(name)?.[0]);
  const parts = (name: string): string[] => (values.get(name)?.[0] ?? "").split(/(?<!\\);/).map(plain);
  const [family, given, middle, , suffix] = parts("N");
  const [organization = ""] = parts("ORG");
  const personal = oneLine([given, middle, family, suffix].join(" "));
  const name = first("FN") || personal || organization;
  if (!name) return undefined;
  const isBody =
    /^(org|group|company)/i.test(first("KIND") + first("X-ABSHOWAS")) || (name === organization && !personal);
  // Apple writes the year 1604 for a birthday that has none.
  const born = /^(?!1604)(\d{4})-?(\d\d)-?(\d\d)/.exec(first("BDAY"))?.slice(1).join("-");
  const addresses = (values.get("EMAIL") ?? []).map(plain).filter((address) => address.includes("@"));
  const fields = isBody
    ? { kind: "organization" }
    : { kind: "person", title: first("TITLE") || undefined, organization: organization || undefined, born };
  return {
    number,
    key: first("UID") || [name, organization, born, ...addresses].join("\n"),
    name,
    aliases: addresses,
    fields,
  };
}

/** The people of an address book. A mail address becomes an alias, by which their mail is matched to them. */
export function readVcards(text: string, notes: string[]): Graph {
  const cards = cardsOf(text);
  const entities = cards.flatMap((card) => entityOf(card) ?? []);
  if (entities.length < cards.length)
    notes.push(`Left out ${plural(cards.length - entities.length, "card")} with no name.`);
  const others = [...new Set(cards.flatMap(({ values }) => [...values.keys()]))].filter((name) => !READ.test(name));
  if (others.length > 0)
    notes.push(`Read names, posts, birthdays and mail addresses. Left out: ${oneLine(others.join(", "), 200)}.`);
  return { entities, relations: [], unit: "Line" };
}
