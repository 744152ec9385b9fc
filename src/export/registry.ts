import type { FileFormat, FolderFormat } from "./format.ts";
import { cslJson } from "./formats/csl-json.ts";
import { csv } from "./formats/csv.ts";
import { docx } from "./formats/docx.ts";
import { ftm } from "./formats/ftm.ts";
import { gexf } from "./formats/gexf.ts";
import { graphml } from "./formats/graphml.ts";
import { jsonl } from "./formats/jsonl.ts";
import { markdown } from "./formats/markdown.ts";
import { mermaid } from "./formats/mermaid.ts";
import { obsidian } from "./formats/obsidian.ts";
import { svg } from "./formats/svg.ts";

export const FORMATS = {
  graphml,
  gexf,
  csv,
  jsonl,
  ftm,
  obsidian,
  mermaid,
  markdown,
  docx,
  svg,
  "csl-json": cslJson,
} satisfies Record<string, FileFormat | FolderFormat>;

export type ExportFormat = keyof typeof FORMATS;
