import { addressParser, decodeWords } from "postal-mime";
import { cleanLine } from "../clean.ts";

/** A sender or recipient. Either field may be empty. */
export interface Party {
  /** As the message writes it. */
  name: string;
  /** In lower case. */
  address: string;
}

const ADDRESS = /^(?!\.)[^\s@<>/]{1,100}@[^\s@<>.]{1,63}(?:\.[^\s@<>.]{1,63}){1,8}$/;
/** List archives write "ann at example.org" against spam. */
const SPELLED_AT = /(?<=^|[<\s,])([\w.+-]{1,64}) at ([\w-]{1,63}(?:\.[\w-]{1,63}){1,6})(?=$|[>,]| \()/g;
const COMPANY_OR_DEGREE = /^(?:inc|llc|llp|ltd|l\.?p|plc|gmbh|s\.?a|corp|co|jr|sr|esq|ph\.?d|m\.?d|i{2,3}|iv)\.?$/i;
const LONGEST_NAME = 200;

export function partyOf(name = "", address = ""): Party {
  const plainAddress = address.trim().replace(/^'|'$/g, "").toLowerCase();
  const plainName = cleanLine(name.slice(0, LONGEST_NAME).replace(/\\"?/g, "")).replace(/^["' ]+|["' ]+$/g, "");
  const found = [plainAddress, plainName.toLowerCase()].find((each) => ADDRESS.test(each)) ?? "";
  return { name: plainName.toLowerCase() === found ? "" : plainName, address: found };
}

/** The parties of a header such as To. */
export function partiesOf(header: string): Party[] {
  const parsed = addressParser(header.replace(SPELLED_AT, "$1@$2"), { flatten: true });
  const parties: Party[] = [];
  for (const { name, address } of parsed) {
    const party = partyOf(decodeWords(name), address);
    const last = parties.at(-1);
    // `Beck, Sally <sally@example.org>` lacks its quotation marks, and is one person.
    if (last && !last.address && party.address && party.name && !last.name.includes(" ")) {
      parties[parties.length - 1] = { ...party, name: `${last.name}, ${party.name}` };
    } else if (party.name || party.address || address)
      parties.push(party.name || party.address ? party : partyOf(address));
  }
  return parties;
}

/** Drops what mail systems add to a name: "Ann Lee/HOU/Acme@Acme", "Ann Lee (E-mail)", "Ann Lee <ann@example.org>". */
function withoutRouting(written: string): string {
  const name = written.slice(0, LONGEST_NAME).replace(/^[^\s@"<]+@.*| ?(?:[<[(/@]).*/is, "");
  return cleanLine(name).replace(/^["' ]+|["' ,]+$/g, "");
}

/** "Beck, Sally" as "Sally Beck". Empty if it is only an address. */
export function plainName(written: string): string {
  const name = withoutRouting(written);
  const [family = "", given = "", more] = name.split(", ");
  const isInverted =
    given && !more && !given.includes("&") && !COMPANY_OR_DEGREE.test(given) && name.split(" ").length <= 5;
  return isInverted ? `${given} ${family}` : name;
}

/** The writer that a quoted header names: by name, or else by address. */
export function writerIn(written: string): string {
  const text = written
    .slice(0, 2 * LONGEST_NAME)
    .replace(/^.*\bon behalf of /i, "")
    .replace(SPELLED_AT, "$1@$2");
  const address = /[\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+/.exec(text)?.[0].toLowerCase();
  return plainName(text) || plainName(/^\S+@\S+ \((.+)\)$/.exec(text)?.[1] ?? "") || (address ?? "");
}

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}]/gu, "");

/** Whether an address is made of the name, as "sally.beck" and "sbeck" are of "Sally Beck". */
function spells(address: string, name: string): boolean {
  const local = lettersOf(address.split("@")[0] ?? "");
  const [given = "", ...rest] = plainName(name)
    .split(" ")
    .filter((word) => !COMPANY_OR_DEGREE.test(word))
    .map(lettersOf);
  const family = rest.at(-1) ?? "";
  const starts = [given, given.charAt(0), ...rest.slice(0, -1), given + rest.slice(0, -1).join("")];
  return family.length > 1 && starts.some((start) => local === start + family || local === family + start);
}

/**
 * Mail exported from Exchange or Notes may have bare addresses in To, and the names in X-To. The two lists do not
 * always line up, so a name is given to an address only if it alone stands beside it or spells it.
 */
export function withExportedNames(parties: Party[], header: string | undefined): Party[] {
  if (!header || parties.length > 100) return parties;
  const entries = header.split(/(?<=>(?: ?@ ?\w{1,20})?), /).flatMap((entry) => {
    const pieces = entry.split(", ");
    const isOneName = entry.includes("<") && pieces.length === 2 && !pieces[0]?.includes("@");
    return isOneName ? [entry] : entry.split(/, (?![^"]{0,60}" <)/);
  });
  const named = entries.slice(0, 200).map((entry) => ({ entry: entry.toLowerCase(), name: withoutRouting(entry) }));
  return parties.map((party) => {
    if (party.name) return party;
    const fits = named.filter(({ entry, name }) => entry.includes(`<${party.address}>`) || spells(party.address, name));
    const names = new Set(fits.map(({ name }) => name));
    return names.size === 1 ? partyOf(fits[0]?.name, party.address) : party;
  });
}
