import { createRequire } from "node:module";
import { escapeUTF8 } from "entities/escape";
import { SILENT_TAGS, VOID_TAGS } from "./tags.ts";
import { walkHtml } from "./walk.ts";

const FRAME_TAGS = new Set(["html", "head", "body"]);

/**
 * Readability's choice of content, as HTML. It works on the light DOM that it comes with, because merely loading
 * jsdom takes more memory than all the rest of the reader.
 */
export function readabilityContent(source: string): string {
  const require = createRequire(import.meta.url);
  const { Readability }: typeof import("@mozilla/readability") = require("@mozilla/readability");
  const LightParser: new () => { parse(xml: string): Document } = require("@mozilla/readability/JSDOMParser.js");
  return new Readability(new LightParser().parse(wellFormed(source))).parse()?.content ?? "";
}

/** That DOM's parser takes only XML. */
function wellFormed(source: string): string {
  const isKept = (tag: string): boolean => /^[a-z][a-z\d]*$/.test(tag) && !FRAME_TAGS.has(tag) && !VOID_TAGS.has(tag);
  let xml = "";
  let silentDepth = 0;
  walkHtml(
    source,
    {
      open(tag, attributes): void {
        if (silentDepth > 0 || SILENT_TAGS.has(tag)) silentDepth++;
        else if (tag === "br") xml += "<br/>";
        else if (isKept(tag)) {
          const written = Object.entries(attributes).map(([name, value]) =>
            value === undefined ? "" : ` ${name}="${escapeUTF8(value)}"`,
          );
          xml += `<${tag}${written.join("")}>`;
        }
      },
      text(text): void {
        if (silentDepth === 0) xml += escapeUTF8(text);
      },
      close(tag): void {
        if (silentDepth > 0) silentDepth--;
        else if (isKept(tag)) xml += `</${tag}>`;
      },
    },
    false,
  );
  return `<html><head><title></title></head><body>${xml}</body></html>`;
}
