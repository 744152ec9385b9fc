import { cleanLine } from "../clean.ts";
import { isoDate } from "../dates.ts";
import type { Block, Document } from "../document.ts";
import { type Element, IN } from "../html/element.ts";
import { parseHtml } from "../html/parse.ts";
import { checkCount, checkSize, LIMITS } from "../limits.ts";
import type { Attachment, Envelope } from "../page.ts";
import { renderText } from "../to-text.ts";
import { type Party, plainName } from "./addresses.ts";
import { bodyBlocks } from "./body.ts";

/** A message from any kind of file, decoded. */
export interface Message {
  from: Party[];
  to: Party[];
  cc: Party[];
  bcc: Party[];
  /** As the header writes it. */
  date: string;
  subject: string;
  /** Sent by a list or a program. */
  isAutomatic: boolean;
  isDraft: boolean;
  text?: string;
  html?: string;
  attachments: Attachment[];
  warnings: string[];
}

export type MailDocument = Document & { envelope?: Envelope; attachments?: Attachment[] };

/** A plain part this short may only say that the message is in HTML. */
const STUB_CHARS = 200;
const DEEPEST_QUOTE = 20;

/** The day on the sender's clock. */
function dayOf(header: string): string | undefined {
  const text = header.slice(0, 80).replace(/\s+/g, " ");
  const reordered = text
    .replace(/^(?:\w{3} )?(\w{3}) (\d\d?) \d\d?:[\d:]+ (?:\S+ )?(\d{4})/, "$2 $1 $3")
    .replace(
      /(\d\d?)[ -]([a-z]{3})[ -](\d\d) /i,
      (_all, day, month, year) => `${day} ${month} ${year < 70 ? 20 : 19}${year} `,
    );
  const day = isoDate(reordered);
  // Exports write the first day of their calendar where there was no date.
  return day && !/^(?:1601-01-01|1970-01-01|1969-12-31|1979-12-31|1980-01-01)$/.test(day) ? day : undefined;
}

function quoteDepth(element: Element): number {
  let depth = 0;
  for (let at: Element | undefined = element; at && at.inside & IN.quote && depth < DEEPEST_QUOTE; at = at.parent) {
    if (at.tag === "blockquote") depth++;
  }
  return depth;
}

/** HTML as a plain part would give it, with ">" before what it quotes. */
function htmlAsText(html: string): { text: string; blocks: Block[] } {
  const blocks = parseHtml(html).blocks.filter(({ element }) => !(element.inside & IN.hidden));
  const texts = blocks.map((block, at) => {
    const prefix = "> ".repeat(quoteDepth(block.element));
    const isNextRow = block.kind === "row" && blocks[at + 1]?.kind === "row";
    return `${prefix}${renderText([block]).text.replaceAll("\n", `\n${prefix}`)}${isNextRow ? "" : `\n${prefix}`}`;
  });
  return { text: texts.join("\n"), blocks };
}

const shown = ({ name, address }: Party): string => (name && address ? `${name} <${address}>` : name || address);

/** The first paragraph is the headers, so that a claim about them has words to quote. */
export function messageAsDocument(message: Message): MailDocument {
  const { from, to, cc, bcc, date, attachments, isAutomatic, isDraft, text = "" } = message;
  checkSize(text.length + (message.html?.length ?? 0), LIMITS.textBytes);
  checkCount(to.length + cc.length + bcc.length, LIMITS.recipients, "recipients");
  const subject = cleanLine(message.subject);
  const html = message.html && text.trim().length < STUB_CHARS ? htmlAsText(message.html) : undefined;
  const body = bodyBlocks(html && html.text.length > 2 * text.trim().length ? html.text : text);
  const listed = (parties: Party[]): string => parties.map(shown).join("; ");
  const headers = Object.entries({
    ...{ From: listed(from), To: listed(to), Cc: listed(cc), Bcc: listed(bcc), Date: date, Subject: subject },
    Attachments: attachments.map(({ name }) => name).join("; "),
  }).flatMap(([name, value]) => (value.trim() ? [`${name}: ${cleanLine(value)}`] : []));
  const marks: Block["marks"] = [{ start: 0, unit: "note", label: "headers" }];
  const plain = (party: Party): Party => ({ ...party, name: plainName(party.name) });
  const [sender] = from.map(plain);
  const day = dayOf(date);
  const [addressed, copied] = [to.map(plain), [...cc, ...bcc].map(plain)];
  return {
    title: subject || "(no subject)",
    author: sender && (sender.name || sender.address),
    date: day,
    blocks: [{ kind: "paragraph", text: headers.join("\n"), marks }, ...body.blocks],
    surroundings: html?.blocks,
    warnings: [...message.warnings, ...body.warnings],
    envelope: { from: from.length === 1 ? sender : undefined, to: addressed, copied, subject, isAutomatic, isDraft },
    attachments,
  };
}
