import type { Block, Document } from "../document.ts";
import { checkCount, LIMITS } from "../limits.ts";
import { mboxMessages, withUnixLines } from "./mbox.ts";
import { type MailDocument, messageAsDocument } from "./message.ts";
import { readMime } from "./mime.ts";

export async function readMessage(bytes: Uint8Array): Promise<MailDocument> {
  return messageAsDocument(await readMime(bytes));
}

/** A mailbox as one document, in which each message has its own writer. `ingest` stores them apart. */
export async function readMailbox(bytes: Uint8Array): Promise<Document> {
  const blocks: Block[] = [];
  const warnings = new Set<string>();
  for await (const each of mboxMessages([withUnixLines(bytes)], bytes.length)) {
    const message = each && (await readMessage(each));
    for (const block of message?.blocks ?? []) blocks.push({ speaker: { name: message?.author ?? "" }, ...block });
    for (const warning of message?.warnings ?? []) warnings.add(warning);
    checkCount(blocks.length, LIMITS.lines, "paragraphs");
  }
  return { blocks, warnings: [...warnings] };
}
