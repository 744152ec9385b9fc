const LISTED = 25;

/** A list that stays short enough for an agent to read. */
export function firstLines(lines: string[]): string[] {
  return lines.length > LISTED ? [...lines.slice(0, LISTED), `… and ${lines.length - LISTED} more`] : lines;
}
