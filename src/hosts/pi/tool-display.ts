import type { ToolDefinition } from "@earendil-works/pi-coding-agent";
import { oneLine, plural, printable } from "../../text/printable.ts";

const COLLAPSED_LINES = 4;

type Renderers = Required<Pick<ToolDefinition, "renderCall" | "renderResult">>;
type Component = ReturnType<Renderers["renderCall"]>;

/** An upper bound on the text's width in terminal columns, because pi stops on a line that is too wide. */
function displayWidth(text: string): number {
  return [...text].reduce(
    (sum, character) => sum + (/[ -~\u00a0-\u02ff\u0370-\u052f‘’“”–—…→]/.test(character) ? 1 : 2),
    0,
  );
}

function wrap(line: string, width: number): string[] {
  const lines = [""];
  for (const word of line.replaceAll("\t", "  ").match(/\S+|\s+/g) ?? []) {
    for (const piece of displayWidth(word) > width ? word : [word]) {
      const joined = (lines.at(-1) ?? "") + piece;
      if (displayWidth(joined) <= width) lines[lines.length - 1] = joined;
      else lines.push(piece.trim());
    }
  }
  return lines;
}

function component(render: (width: number) => string[]): Component {
  let drawn: { width: number; lines: string[] } | undefined;
  return {
    render(width) {
      if (drawn?.width !== width) drawn = { width, lines: render(Math.max(2, width)) };
      return drawn.lines;
    },
    invalidate() {
      drawn = undefined;
    },
  };
}

function argumentsText(args: unknown): string {
  const entries = Object.entries(args ?? {}).map(([name, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return name === "action" ? text : `${name}=${oneLine(text ?? "", 60)}`;
  });
  return printable(oneLine(entries.join(" "), 200));
}

/** One line for the call. Results end with their summary, so a folded one shows its last lines. */
export function renderersFor(name: string): Renderers {
  return {
    renderCall: (args, theme) =>
      component((width) => {
        const [first = "", ...rest] = wrap(`${name} ${argumentsText(args)}`, width);
        const title = theme.fg("toolTitle", theme.bold(first.slice(0, name.length)));
        return [title + theme.fg("muted", first.slice(name.length)), ...rest.map((line) => theme.fg("muted", line))];
      }),
    renderResult: (result, { expanded, isPartial }, theme, context) =>
      component((width) => {
        const text = printable(result.content.map((part) => (part.type === "text" ? part.text : "")).join("\n"));
        const all = text.split("\n");
        const isWhole = expanded || isPartial || (all.length === COLLAPSED_LINES + 1 && text.length < 1000);
        const shown = isWhole ? all : all.slice(-COLLAPSED_LINES).map((line) => oneLine(line, 300));
        const note = `… ${plural(all.length - shown.length, "more line")} (${context.keyText("app.tools.expand")} to expand)`;
        const color = context.isError ? "error" : isPartial ? "muted" : "toolOutput";
        return [
          ...(shown.length < all.length ? wrap(note, width).map((line) => theme.fg("dim", line)) : []),
          ...shown.flatMap((line) => wrap(line, width)).map((line) => theme.fg(color, line)),
        ];
      }),
  };
}
