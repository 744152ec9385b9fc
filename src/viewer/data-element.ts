import { once } from "node:events";
import { createGzip, type Gzip } from "node:zlib";
import { CorkboardError } from "../errors.ts";
import type { ViewerData, ViewMemo } from "./data.ts";

// Smaller data stays plain, so that anyone can check with a text editor what they are about to send.
const COMPRESS_ABOVE_CHARS = 4_000_000;
// Browsers cannot hold a string of much over 500 million characters.
const MAX_DATA_CHARS = 400_000_000;
const ITEMS_A_PIECE = 200;

function tooLarge(): CorkboardError {
  const advice = "Leave out whole sources and page strips, or use `export`";
  return new CorkboardError("too_large", `This viewer would hold over 400 million characters. ${advice}.`);
}

/** The JSON of an array's items or an object's fields, with no brackets around them. */
function insideOf(value: object): string {
  try {
    return JSON.stringify(value).slice(1, -1);
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : error;
  }
}

/** The markup that holds a viewer file's data. It is made piece by piece, so that its JSON is never in memory whole. */
export class DataElement {
  #plain = '{"memos":[';
  #chars = 0;
  #hasMemos = false;
  #gzip?: Gzip;
  readonly #base64: Buffer[] = [];

  async addMemos(memos: ViewMemo[]): Promise<void> {
    await this.#addItems(memos, this.#hasMemos);
    this.#hasMemos ||= memos.length > 0;
  }

  async finish({ sources, ...rest }: Omit<ViewerData, "memos">): Promise<(string | Uint8Array)[]> {
    await this.#add('],"sources":[');
    await this.#addItems(sources, false);
    await this.#add(`],${insideOf(rest)}}`);
    const gzip = this.#gzip;
    if (!gzip) return [`<script id="data" type="application/json">${this.#plain.replaceAll("<", "\\u003c")}</script>`];
    await once(gzip.end(), "end");
    return ['<script id="data" type="application/gzip">', ...this.#base64, "</script>"];
  }

  async #addItems(items: object[], followsOthers: boolean): Promise<void> {
    for (let at = 0; at < items.length; at += ITEMS_A_PIECE) {
      await this.#add((at > 0 || followsOthers ? "," : "") + insideOf(items.slice(at, at + ITEMS_A_PIECE)));
    }
  }

  async #add(piece: string): Promise<void> {
    this.#chars += piece.length;
    if (this.#chars > MAX_DATA_CHARS) throw tooLarge();
    this.#plain += piece;
    if (this.#chars <= COMPRESS_ABOVE_CHARS) return;
    this.#gzip ??= createGzip()
      .setEncoding("base64")
      .on("data", (text: string) => this.#base64.push(Buffer.from(text)));
    const hasRoom = this.#gzip.write(this.#plain);
    this.#plain = "";
    if (!hasRoom) await once(this.#gzip, "drain");
  }
}
