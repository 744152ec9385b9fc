/** A stretch of a text in UTF-16 units, as `slice` takes them. */
export interface Span {
  start: number;
  end: number;
}

/** The span without the white space at its ends; it may come out empty. */
export function trimSpan(text: string, { start, end }: Span): Span {
  const rest = text.slice(start, end).trimStart();
  return { start: end - rest.length, end: end - rest.length + rest.trimEnd().length };
}
