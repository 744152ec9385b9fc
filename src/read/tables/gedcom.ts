import { CorkboardError } from "../../errors.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { isoDate } from "../dates.ts";
import { type Entity, type Graph, type Relation, recordLine } from "./graph.ts";
import { checkMarks, checkTableSize, cleanText } from "./table.ts";

interface Tag {
  number: number;
  id?: string;
  name: string;
  value: string;
  children: Tag[];
}

const LINE = /^(\d{1,2})\s+(?:(@[^@]+@)\s+)?(\w+)(?:\s(.*))?$/;
/** ANSEL's letters from 0xA1, and its combining marks from 0xE0. */
const ANSEL_LETTERS = "ŁØĐÞÆŒʹ·♭®±ƠƯʼ\ufffdʻłøđþæœʺı£ð\ufffdơư□■°ℓ℗©♯¿¡ß€\ufffd\ufffd\ufffd\ufffdeoß";
const ANSEL_MARKS = [
  9, 0, 1, 2, 3, 4, 6, 7, 8, 12, 10, 0xfb20, 0xfb21, 21, 11, 16, 39, 40, 35, 36, 37, 51, 50, 38, 28, 46,
];

/** The text of a file that says it is in ANSEL, the library code page of older family trees. */
export function decodeAnsel(bytes: string): string {
  const letter = (char: string): string =>
    char < "\x80" ? char : (ANSEL_LETTERS[char.charCodeAt(0) - 0xa1] ?? "\ufffd");
  const mark = (char: string): string => String.fromCharCode(0x300 + (ANSEL_MARKS[char.charCodeAt(0) - 0xe0] ?? 0));
  // A mark comes before its letter.
  return bytes.replace(/([\xe0-\xf9]{1,4})(.)|[\x80-\xff]/g, (char, marks?: string, base?: string) =>
    marks && base ? letter(base) + [...marks].map(mark).join("") : letter(char),
  );
}

function recordsOf(text: string): Tag[] {
  checkMarks(text, ["\n"]);
  const records: Tag[] = [];
  const open: Tag[] = [];
  for (const [at, written] of text.split("\n").entries()) {
    const line = cleanText(written);
    const [, level, id, name = "", value = ""] = LINE.exec(line) ?? [];
    const parent = open[Number(level) - 1];
    // Programs write the line breaks of a note as they are.
    if (!line || (!level && /^(NOTE|CONT|CONC|TEXT|TRLR)$/.test(open.at(-1)?.name ?? ""))) continue;
    if (!level || (level !== "0" && !parent)) {
      throw new CorkboardError("invalid_input", `Line ${at + 1}: "${oneLine(line, 60)}" does not fit here in GEDCOM.`);
    }
    const tag: Tag = { number: at + 1, id, name: name.toUpperCase(), value: value.trim(), children: [] };
    if (!parent) checkTableSize(records.push(tag), "rows");
    else if (tag.name === "CONC") parent.value += tag.value;
    else parent.children.push(tag);
    open.splice(Number(level), open.length, tag);
  }
  return records;
}

const all = (tag: Tag | undefined, name: string): Tag[] => tag?.children.filter((child) => child.name === name) ?? [];
const valueAt = (tag: Tag | undefined, ...path: string[]): string | undefined =>
  path.reduce((inner, name) => all(inner, name)[0], tag)?.value;

/** Undefined for a date that is estimated, a range, or in another calendar. */
function exactDate(written = ""): string | undefined {
  return /^((\d\d? )?[a-z]{3,9} )?\d{4}$/i.test(written) && !/^(ab|est|cal|bef|aft|from|to|int)/i.test(written)
    ? isoDate(written)
    : undefined;
}

function personOf(record: Tag): Entity | undefined {
  const [name, ...aliases] = all(record, "NAME")
    .map(
      (tag) =>
        oneLine(tag.value.replaceAll("/", " ")) ||
        oneLine(`${valueAt(tag, "GIVN") ?? ""} ${valueAt(tag, "SURN") ?? ""}`),
    )
    .filter((each) => /\p{L}/u.test(each));
  if (!name || !record.id) return undefined;
  const dateOf = (event: string): string | undefined => {
    const written = valueAt(record, event, "DATE");
    return exactDate(written) ?? written?.toLowerCase();
  };
  const fields = { kind: "person", born: dateOf("BIRT"), died: dateOf("DEAT") };
  const isPrivate = /confidential|privacy/i.test(valueAt(record, "RESN") ?? "");
  return {
    number: record.number,
    key: record.id,
    name,
    aliases,
    fields,
    private: isPrivate,
    isPartlyNamed: !name.includes(" "),
  };
}

function isUnmarried(family: Tag): boolean {
  const said = [
    valueAt(family, "_STAT"),
    valueAt(family, "_MSTAT"),
    valueAt(family, "MARR", "TYPE"),
    valueAt(family, "EVEN", "TYPE"),
  ];
  const isDenied =
    valueAt(family, "MARR") === "N" || valueAt(family, "NO") === "MARR" || all(family, "_NMR").length > 0;
  return isDenied || /unmarried|(not|never).married|partner|friend|single|cohabit/i.test(said.join(" "));
}

function relationsOf(family: Tag, people: Map<string, Entity>, records: Map<string | undefined, Tag>): Relation[] {
  const parents = family.children.filter(({ name, value }) => /^(HUSB|WIFE)$/.test(name) && people.has(value));
  const role = ({ name, value }: Tag): [string, string] => [
    { HUSB: "husband", WIFE: "wife" }[name] ?? "child",
    `${people.get(value)?.name} (${value})`,
  ];
  const relation = (tags: Tag[], label: string, more: [string, string | undefined][], fields = {}): Relation => ({
    number: tags.at(-1)?.number ?? family.number,
    line: recordLine([["Family", family.id], ...tags.map(role), ...more]),
    ends: tags.map(({ value }) => ({ key: value })),
    label,
    fields,
  });
  const [married, divorced] = [valueAt(family, "MARR", "DATE"), valueAt(family, "DIV", "DATE")];
  const unmarried = isUnmarried(family);
  const events: [string, string | undefined][] = [
    ["married", unmarried ? "no" : married],
    ["place", valueAt(family, "MARR", "PLAC")],
    ["divorced", divorced ?? (all(family, "DIV").some(({ value }) => value !== "N") ? "yes" : undefined)],
  ];
  const dates = { date: exactDate(married) ?? "", until: exactDate(divorced) ?? "" };
  const couple = parents.length === 2 ? [relation(parents, unmarried ? "partner of" : "married", events, dates)] : [];
  const children = all(family, "CHIL").filter(({ value }) => people.has(value));
  const parentage = children.flatMap((child) => {
    const link = all(records.get(child.value), "FAMC").find(({ value }) => value === family.id);
    return parents.map((parent) => {
      const own = parent.name === "HUSB" ? "_FREL" : "_MREL";
      const pedigree = valueAt(child, own) ?? valueAt(link, own) ?? valueAt(link, "PEDI");
      const sort = /adopt/i.test(pedigree ?? "") ? "adoptive" : /step|foster/i.exec(pedigree ?? "")?.[0].toLowerCase();
      const status = valueAt(link, "STAT")?.toLowerCase();
      const stance = status === "disproven" ? "denied" : status === "challenged" ? "alleged" : "stated";
      const more: [string, string | undefined][] = [
        ["pedigree", pedigree],
        ["status", status],
      ];
      return { ...relation([parent, child], sort ? `${sort} parent of` : "parent of", more), stance } as const;
    });
  });
  return [...couple, ...parentage];
}

/** The people of a family tree, their marriages, and who is whose parent. */
export function readGedcom(text: string, notes: string[]): Graph {
  const records = recordsOf(text);
  const byId = new Map(records.map((record) => [record.id, record]));
  const individuals = records.filter(({ name }) => name === "INDI");
  const entities = individuals.flatMap((record) => personOf(record) ?? []);
  const people = new Map(entities.map((person) => [person.key, person]));
  const families = records.filter(({ name }) => name === "FAM");
  const missing = families
    .flatMap(({ children }) => children)
    .find(({ name, value }) => {
      return /^(HUSB|WIFE|CHIL)$/.test(name) && value !== "@VOID@" && !byId.has(value);
    });
  if (missing)
    throw new CorkboardError(
      "invalid_input",
      `Line ${missing.number}: the file has no person ${oneLine(missing.value, 40)}.`,
    );
  if (records.at(-1)?.name !== "TRLR") notes.push("The file does not end with TRLR, so it may be cut short.");
  const nameless = individuals.length - entities.length;
  if (nameless > 0) notes.push(`Left out ${plural(nameless, "person", "people")} with no name, and their links.`);
  const tags = [...records, ...[...individuals, ...families].flatMap(({ children }) => children)].map(
    ({ name }) => name,
  );
  const others = [...new Set(tags)].filter(
    (name) => !/^(HEAD|TRLR|INDI|FAM[CS]?|NAME|BIRT|DEAT|RESN|HUSB|WIFE|CHIL|MARR|DIV)$/.test(name),
  );
  if (others.length > 0)
    notes.push(`Read names, births, deaths and families. Left out: ${oneLine(others.join(", "), 200)}.`);
  return { entities, relations: families.flatMap((family) => relationsOf(family, people, byId)), unit: "Line" };
}
