import { isUtf8 } from "node:buffer";
import PostalMime, { decodeWords, type Email } from "postal-mime";
import { CorkboardError, messageOf } from "../../errors.ts";
import { decodeText } from "../decode.ts";
import { checkCount, LIMITS } from "../limits.ts";
import type { Attachment } from "../page.ts";
import { type Party, partiesOf, partyOf, plainName, withExportedNames } from "./addresses.ts";
import { withUnixLines } from "./mbox.ts";
import type { Message } from "./message.ts";

const SIGNATURE = /^application\/(?:pgp-signature|(?:x-)?pkcs7-signature|pgp-encrypted)$/;
/** A picture in the text that is smaller than this is a logo or an icon. */
const SMALLEST_SCREENSHOT = 30_000;
const DRAFT = /^(?:x-unsent: 1|x-mozilla-draft-info:|x-gmail-labels:.*\bDrafts?\b)/;
const EXTENSIONS = new Map([
  ["message/rfc822", "eml"],
  ["text/plain", "txt"],
]);
/** UTF-8 that was read as Western letters. */
const MISREAD_UTF8 = /[ÂÃÐÑ][\x80-\xbf]|â€/;

function parse(bytes: Uint8Array): Promise<Email> {
  return PostalMime.parse(bytes, { forceRfc822Attachments: true }).catch((cause: unknown) => {
    throw new CorkboardError("unreadable", `The message is damaged: ${messageOf(cause)}.`, { cause });
  });
}

const wordsOf = ({ text, html, headers }: Email): string =>
  [text, html, ...headers.map(({ value }) => value)].join("\n");
const isMisread = (text: string): boolean => text.includes("\ufffd") || MISREAD_UTF8.test(text);

/** Parses a message or a saved web page. Where the stated charset gives nonsense, the bytes decide, as for any text. */
export async function parseMime(file: Uint8Array): Promise<Email & { warnings: string[] }> {
  // Apple Mail puts the length of the message before it, and its own notes after.
  const whole = withUnixLines(file);
  const counted = /^(\d{1,10}) *\n/.exec(whole.toString("latin1", 0, 24));
  const bytes = counted ? whole.subarray(counted[0].length, counted[0].length + Number(counted[1])) : whole;
  const email = await parse(bytes);
  if (!isMisread(wordsOf(email))) return { ...email, warnings: [] };
  const stated = /charset="?([\w-]+)/i.exec(bytes.toString("latin1"))?.[1];
  const { text, encoding, guessed } = decodeText(bytes, { charset: stated });
  for (const charset of ["utf-8", "windows-1252"]) {
    const retry = await parse(Buffer.from(text.replace(/(charset=)"?[\w-]+"?/gi, `$1${charset}`)));
    if (isMisread(wordsOf(retry))) continue;
    const used = isUtf8(bytes) ? charset : encoding;
    const warning = `The encoding is not stated, or stated wrongly. It was read as ${used}.`;
    return { ...retry, attachments: email.attachments, warnings: guessed || charset !== "utf-8" ? [warning] : [] };
  }
  return { ...email, warnings: ["Some letters could not be decoded."] };
}

function attachmentsOf(email: Email): Attachment[] {
  checkCount(email.attachments.length, LIMITS.attachments, "attachments");
  return email.attachments.flatMap(({ filename, mimeType, content, disposition, related }) => {
    const bytes = typeof content === "string" ? Buffer.from(content) : new Uint8Array(content);
    const isInText = mimeType.startsWith("image/") && (related || disposition === "inline");
    if (SIGNATURE.test(mimeType) || (isInText && bytes.length < SMALLEST_SCREENSHOT)) return [];
    return [{ name: filename || `attachment.${EXTENSIONS.get(mimeType) ?? mimeType.split("/")[1]}`, bytes }];
  });
}

/** The fields of a message that its Internet headers give. */
export function fromHeaders(email: Email): Pick<Message, "from" | "to" | "cc" | "bcc" | "date" | "isAutomatic"> {
  const all = (name: string): string[] => email.headers.flatMap(({ key, value }) => (key === name ? [value] : []));
  const header = (name: string): string => all(name)[0] ?? "";
  const parties = (name: string): Party[] =>
    withExportedNames(all(name).flatMap(partiesOf), decodeWords(header(`x-${name}`)));
  const exportedSender = header("x-from");
  const from = parties("from").map((party) => {
    return party.name || exportedSender.includes("@") ? party : partyOf(plainName(exportedSender), party.address);
  });
  const [to, cc] = [parties("to"), parties("cc")];
  const open = new Set([...to, ...cc].map(({ address }) => address));
  const isAutomatic =
    Boolean(header("list-id") || header("list-unsubscribe") || header("list-post")) ||
    /^(?:bulk|list|junk|auto_reply)/i.test(header("precedence")) ||
    /^auto-/i.test(header("auto-submitted"));
  const bcc = parties("bcc").filter(({ address }) => !open.has(address));
  return { from, to, cc, bcc, date: header("date"), isAutomatic };
}

export async function readMime(bytes: Uint8Array): Promise<Message> {
  const email = await parseMime(bytes);
  const type = email.headers.find(({ key }) => key === "content-type")?.value ?? "";
  const isSealed = /^(?:multipart\/encrypted|application\/(?:x-)?pkcs7-mime)/i.test(type);
  const boundary = /^multipart\/.*?boundary="?([^";\s]+)/is.exec(type)?.[1];
  const isCut =
    boundary !== undefined && !withUnixLines(bytes).includes(`${boundary}--`) && !/boundary="[^"]* /.test(type);
  return {
    ...fromHeaders(email),
    subject: email.subject ?? "",
    isDraft: email.headers.some(({ key, value }) => DRAFT.test(`${key}: ${value}`)),
    text: email.text,
    html: email.html,
    attachments: isSealed ? [] : attachmentsOf(email),
    warnings: [
      ...email.warnings,
      ...(isSealed ? ["Its text is encrypted or sealed, so only the headers were read."] : []),
      ...(isCut ? ["The message is cut short, so its end may be missing."] : []),
    ],
  };
}
