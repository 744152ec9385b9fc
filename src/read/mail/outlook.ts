import { createRequire } from "node:module";
import type { FieldsData } from "@kenjiuno/msgreader";
import type MsgReader from "@kenjiuno/msgreader/lib/MsgReader.js";
import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { orDamaged } from "../damaged.ts";
import { decodeText } from "../decode.ts";
import { checkCount, checkSize, LIMITS } from "../limits.ts";
import { readRtf } from "../office/rtf.ts";
import { renderText } from "../to-text.ts";
import { type Party, partyOf } from "./addresses.ts";
import { type MailDocument, messageAsDocument } from "./message.ts";
import { fromHeaders, parseMime } from "./mime.ts";

const require = createRequire(import.meta.url);
const UNSENT = 8;

const strings = (...names: string[]): z.ZodObject =>
  z.object(Object.fromEntries(names.map((name) => [name, z.string().optional()])));
/** The file states each field's type, and the library believes it. */
const WellTyped = strings(
  ...["subject", "senderName", "senderSmtpAddress", "senderEmail", "headers", "body", "bodyHtml"],
  ...["clientSubmitTime", "messageDeliveryTime"],
).extend({
  html: z.instanceof(Uint8Array).optional(),
  compressedRtf: z.instanceof(Uint8Array).optional(),
  recipients: z.array(strings("name", "smtpAddress", "email")).optional(),
  attachments: z.array(strings("name", "fileName", "fileNameShort")).optional(),
});

function open(bytes: Uint8Array, ansiEncoding: string): MsgReader.default {
  const Reader = (require("@kenjiuno/msgreader") as typeof MsgReader).default;
  // A copy, because the library ignores a view's offset and would read the memory before it.
  const reader = new Reader(new Uint8Array(bytes).buffer);
  reader.parserConfig = { ansiEncoding };
  return reader;
}

/** Older files keep their text in a code page, which one of their fields may name. */
function codePageOf(fields: FieldsData): string {
  const number = fields.messageCodepage ?? fields.internetCodepage ?? 1252;
  const { encodingExists } = require("iconv-lite") as typeof import("iconv-lite");
  const windows = { 50220: 932, 28591: 1252, 28592: 1250, 20866: 1251, 1200: 1252 }[number] ?? number;
  return encodingExists(`cp${windows}`) ? `cp${windows}` : "cp1252";
}

function textOfRtf(packed: Uint8Array): string {
  // The library's own dependency, so it is loaded from there.
  const fromLibrary = createRequire(require.resolve("@kenjiuno/msgreader"));
  const { decompressRTF } = fromLibrary("@kenjiuno/decompressrtf") as { decompressRTF(bytes: number[]): number[] };
  checkSize(packed.length, LIMITS.textBytes / 8);
  return renderText(readRtf(Uint8Array.from(orDamaged(() => decompressRTF([...packed])))).blocks).text;
}

/** Reads an Outlook .msg file, which `openCompoundFile` must have checked for loops. */
export async function readOutlook(bytes: Uint8Array): Promise<MailDocument> {
  const reader = orDamaged(() => open(bytes, codePageOf(open(bytes, "cp1252").getFileData())));
  const fields = orDamaged(() => reader.getFileData());
  if (fields.error) throw new CorkboardError("unreadable", `The message is damaged: ${fields.error}.`);
  orDamaged(() => WellTyped.parse(fields));
  const sent = fromHeaders(
    await parseMime(Buffer.from(`${fields.headers?.replace(/^Microsoft Mail.*\s+/, "") ?? ""}\n\n`)),
  );
  const recipients = (type: FieldsData["recipType"]): Party[] =>
    (fields.recipients ?? [])
      .filter(({ recipType = "to" }) => recipType === type)
      .map(({ name, smtpAddress, email }) => partyOf(name, smtpAddress ?? email));
  const sender = partyOf(fields.senderName, fields.senderSmtpAddress ?? fields.senderEmail);
  const files = (fields.attachments ?? []).filter(({ attachmentHidden }) => !attachmentHidden);
  checkCount(files.length, LIMITS.attachments, "attachments");
  const warnings: string[] = [];
  const attachments = files.flatMap((file) => {
    if (file.dataId === undefined && !file.innerMsgContent) {
      warnings.push(`Its attachment "${file.name ?? file.fileName ?? ""}" is a link or an object, and was not read.`);
      return [];
    }
    const { fileName, content } = orDamaged(() => reader.getAttachment(file));
    return [{ name: fileName || "attachment", bytes: content }];
  });
  const charset = fields.internetCodepage === 65001 ? "utf-8" : codePageOf(fields);
  const html = fields.bodyHtml ?? (fields.html && decodeText(fields.html, { charset }).text);
  const isDraft = Boolean((fields.messageFlags ?? 0) & UNSENT) && !fields.headers && !fields.clientSubmitTime;
  return messageAsDocument({
    from: sent.from.length > 0 || !(sender.name || sender.address) ? sent.from : [sender],
    to: recipients("to").length > 0 ? recipients("to") : sent.to,
    cc: recipients("cc").length > 0 ? recipients("cc") : sent.cc,
    bcc: recipients("bcc"),
    date: sent.date || (fields.clientSubmitTime ?? fields.messageDeliveryTime ?? ""),
    subject: fields.subject ?? "",
    isAutomatic: sent.isAutomatic,
    isDraft,
    text: fields.body || (!html && fields.compressedRtf ? textOfRtf(fields.compressedRtf) : undefined),
    html,
    attachments,
    warnings,
  });
}
