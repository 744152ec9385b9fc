import { isUtf8 } from "node:buffer";
import { Readability } from "@mozilla/readability";
import { JSDOM, VirtualConsole } from "jsdom";

/** Readability with jsdom, both with their default options. A page on which they fail counts as empty. */
export function readabilityText(bytes: Uint8Array, address: string | undefined): string {
  try {
    const source = isUtf8(bytes) ? Buffer.from(bytes).toString() : bytes;
    const url = URL.canParse(address ?? "") ? address : undefined;
    const { window } = new JSDOM(source, { url, virtualConsole: new VirtualConsole() });
    const text = new Readability(window.document).parse()?.textContent ?? "";
    window.close();
    return text;
  } catch {
    return "";
  }
}
