import type { Corkboard } from "../../board/corkboard.ts";
import { kindsOf, variantFor, variantsOf } from "../../board/schema-shape.ts";
import { activeSchema } from "../../board/schemas.ts";
import { type NamedTarget, storeClaim } from "../../board/store-claim.ts";
import { codeOf, messageOf } from "../../errors.ts";
import type { Envelope } from "../../read/page.ts";
import { foldName } from "../../text/fold.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { words } from "../../text/word-lists.ts";

type Party = Envelope["to"][number];

const KIND = "wrote_to";
/** A message to more people than this says little about any of them. */
const MOST_RECIPIENTS = 10;
const ROBOT =
  /^(?:.*(?:no.?reply|do.?not.?reply|newsletter|announce|system@|alert@|@mailman\.|@listserv\.)|mailer-daemon|postmaster|notif|bounce|alerts?@|owner-)/;
const LIST = /^(?:dl[-_.]|all[-_.@]|everyone@|undisclosed)|[-_.](?:all|list|announce)@|@(?:lists?\.|\w*groups\.)/;
const LIST_NAME =
  /^(?:All |DL-|undisclosed)|\beveryone|\b(?:employees|distribution|recipients|subscribers|staff|team|group|board|office|people|others)$/i;
/** Names that many senders share, and so identify none. */
const ROLES = words(
  "customer client support service services team desk help sales admin administrator office info mail system security messaging online news board people",
);
const PERSON = /^(?:\p{Lu}[\p{L}'’.-]* ){1,3}\p{Lu}[\p{L}'’-]+$/u;

const isList = ({ name, address }: Party): boolean => LIST.test(address) || LIST_NAME.test(name);

/** A first name alone would make one person of everyone who has it, so the address stands in for it. */
function targetOf({ name, address }: Party): NamedTarget | undefined {
  const parts = name.toLowerCase().split(" ");
  const isFull =
    parts.length > 1 ? !parts.every((part) => ROLES.has(part)) : /^\p{sc=Han}{2,4}$|^\p{sc=Hangul}{3}$/u.test(name);
  if (!isFull || name.includes("@")) return address ? { name: address, aliases: [address] } : undefined;
  // Only an address that is made of the name shows that this is a person and not a firm or a desk.
  const local = foldName(address.split("@")[0] ?? "");
  const isPerson =
    PERSON.test(name) &&
    !parts.some((part) => ROLES.has(part)) &&
    local.includes(foldName(parts.at(-1) ?? "").slice(0, 4));
  return { name, kind: isPerson ? "person" : undefined, aliases: address ? [address] : [] };
}

/** Turns the headers of messages into `wrote_to` claims, and says what came of them. */
export class MailClaims {
  private readonly board: Corkboard;
  private readonly counts = { stored: 0, held: 0, mass: 0 };
  /** The fields that the schema allows, or why it allows no such claim. Found at the first message. */
  private fields?: string[];
  private refusal?: string;

  constructor(board: Corkboard) {
    this.board = board;
  }

  add(fodderId: string, message: { text: string; date?: string; envelope: Envelope }): void {
    const { from, to, copied, subject, isAutomatic, isDraft } = message.envelope;
    const sender = from && targetOf(from);
    if (!sender || isDraft || to.length + copied.length === 0) return;
    if (isAutomatic || ROBOT.test(from.address) || to.length + copied.length > MOST_RECIPIENTS) {
      this.counts.mass++;
      return;
    }
    this.fields ??= this.allowedFields();
    const end = message.text.search(/\nAttachments: |\n\n|$/);
    const seen = new Set([sender.name, ...(sender.aliases ?? [])].map(foldName));
    for (const party of [...to, ...copied]) {
      const recipient = isList(party) ? undefined : targetOf(party);
      const names = [recipient?.name, party.address].flatMap((name) => (name ? foldName(name) : []));
      if (!recipient || this.refusal || names.some((name) => seen.has(name))) continue;
      for (const name of names) seen.add(name);
      const verb = to.includes(party) ? "wrote to" : "sent a copy to";
      const summary = `${sender.name} ${verb} ${recipient.name}${subject ? `: "${oneLine(subject, 120)}"` : "."}`;
      const given = Object.entries({ date: message.date, summary });
      const meta = Object.fromEntries(given.filter(([name, value]) => value && this.fields?.includes(name)));
      this.store(fodderId, [sender, recipient], { kind: KIND, ...meta }, end);
    }
  }

  get notes(): string[] {
    const { stored, held, mass } = this.counts;
    const waiting = ` ${held.toLocaleString("en-US")} wait until their people are promoted: see \`triage unpromotedCandidates\`.`;
    return [
      stored + held > 0 && `Mail headers gave ${plural(stored + held, `${KIND} claim`)}.${held > 0 ? waiting : ""}`,
      mass > 0 &&
        `${plural(mass, "message")} from a list or a program, or to over ${MOST_RECIPIENTS} people, gave no claim.`,
      this.refusal && `Mail headers gave no claims: ${this.refusal} Change the schema, then ingest the mail again.`,
    ].filter((note) => typeof note === "string");
  }

  private store(fodderId: string, targets: NamedTarget[], meta: Record<string, string | undefined>, end: number): void {
    try {
      const claim = { targets, meta, fodderId, quotes: [{ start: 0, end }], madeBy: "mail headers" };
      const { outcome } = storeClaim(this.board, { ...claim, stance: "stated" });
      this.counts[outcome === "held" ? "held" : "stored"]++;
    } catch (error) {
      // Two addresses may turn out to be one person, or a name be none that a board can hold.
      if (codeOf(error) === "invalid_input") return;
      if (codeOf(error) !== "schema_mismatch") throw error;
      if (meta.date || !this.fields?.includes("date")) this.refusal = messageOf(error);
    }
  }

  private allowedFields(): string[] {
    try {
      const schema = activeSchema(this.board, "memo")?.json;
      if (!schema) return ["date", "summary"];
      const kinds = variantsOf(schema).flatMap(kindsOf);
      if (kinds.length > 0 && !kinds.includes(KIND)) this.refusal = `the board's schema has no kind "${KIND}".`;
      return Object.keys(variantFor(schema, { kind: KIND })?.properties ?? {});
    } catch (error) {
      if (codeOf(error) !== "untrusted_board" && codeOf(error) !== "invalid_schema") throw error;
      this.refusal = messageOf(error);
      return [];
    }
  }
}
