import { escapeUTF8 } from "entities/escape";
import type { HtmlSource } from "./scan.ts";
import { SILENT_TAGS, VOID_TAGS } from "./tags.ts";
import { walkHtml } from "./walk.ts";

/** Readability's choice of content, as HTML. By default, jsdom runs no script and loads nothing. */
export async function readabilityContent(source: HtmlSource): Promise<string> {
  const [{ Readability }, { JSDOM, VirtualConsole }] = await Promise.all([
    import("@mozilla/readability"),
    import("jsdom"),
  ]);
  const { window } = new JSDOM(withoutNonText(source), { virtualConsole: new VirtualConsole() });
  try {
    return new Readability(window.document).parse()?.content ?? "";
  } finally {
    window.close();
  }
}

/** Scripts, style sheets and drawings are most of jsdom's work, and hold nothing to read. */
function withoutNonText(source: HtmlSource): string {
  let html = "<!doctype html>";
  let silentDepth = 0;
  walkHtml(
    source,
    {
      open(tag, attributes): void {
        if (silentDepth > 0 || SILENT_TAGS.has(tag)) silentDepth++;
        else {
          const written = Object.entries(attributes).map(([name, value]) =>
            value === undefined ? "" : ` ${name}="${escapeUTF8(value)}"`,
          );
          html += `<${tag}${written.join("")}>`;
        }
      },
      text(text): void {
        if (silentDepth === 0) html += escapeUTF8(text);
      },
      close(tag): void {
        if (silentDepth > 0) silentDepth--;
        else if (!VOID_TAGS.has(tag)) html += `</${tag}>`;
      },
    },
    false,
  );
  return html;
}
