/** Spacing, the shapes of quotes and dashes, and table bars do not count. Nor does a word that a line's end breaks. */
function plain(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/(?<=\p{L})-\n+(?=\p{Ll})/gu, "")
    .replace(/[“”]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[–—]|--/g, "-")
    .replaceAll(" | ", " ")
    .replace(/\s+/g, " ")
    .trim();
}

/** The edit distance between a reading and the true text, and the true text's length. */
export function characterErrors(reading: string, truth: string): { errors: number; length: number } {
  const [ours, right] = [plain(reading), plain(truth)];
  let above = Uint32Array.from({ length: right.length + 1 }, (_, at) => at);
  for (let y = 1; y <= ours.length; y++) {
    const row = new Uint32Array(above.length).fill(y, 0, 1);
    for (let x = 1; x <= right.length; x++) {
      const swap = (above[x - 1] as number) + (ours[y - 1] === right[x - 1] ? 0 : 1);
      row[x] = Math.min(swap, (above[x] as number) + 1, (row[x - 1] as number) + 1);
    }
    above = row;
  }
  return { errors: above[right.length] as number, length: right.length };
}
