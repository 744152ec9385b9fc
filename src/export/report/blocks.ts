/** A report before it is given a format. All text is plain: each format escapes it. */
export type Run = string | { text: string; style: "bold" | "italic" } | { url: string } | { footnote: Run[] };

export interface Block {
  kind: "title" | "section" | "subsection" | "paragraph" | "item" | "subitem";
  runs: Run[];
}

export const bold = (text: string): Run => ({ text, style: "bold" });
export const italic = (text: string): Run => ({ text, style: "italic" });

export function block(kind: Block["kind"], ...runs: (Run | false | undefined)[]): Block {
  return { kind, runs: runs.filter((run): run is Run => Boolean(run)) };
}

/** The parts that are present, with a separator between them. */
export function joinRuns(parts: (Run | Run[] | false | undefined)[], separator: string): Run[] {
  return parts.flatMap((part) => (part ? [separator, part].flat() : [])).slice(1);
}

export function listOf(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}
