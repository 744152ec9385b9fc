/** An FTS5 phrase in which no character has a meaning of its own. */
export function ftsPhrase(text: string): string {
  return `"${text.replaceAll('"', '""').replaceAll("\0", " ")}"`;
}
