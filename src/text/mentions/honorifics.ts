import { append, type NameIndex } from "./name-index.ts";
import { gapBefore, type NameMatch, type Scan } from "./scan.ts";

const HONORIFIC =
  /^(?:氏|さん|様|先生|女士|小姐|教授|博士|首相|総理|总理|總理|主席|社長|会長|総裁|总裁|大臣|大統領|总统|總統)/u;
const LONGEST_SURNAME = 3;

/** "安倍氏" and "马先生": the surname and honorific of someone whom the document also names in full. */
export function findHonoured(scan: Scan, index: NameIndex, matches: NameMatch[]): NameMatch[] {
  const bearers = new Map<string, string[]>();
  for (const nodeId of new Set(matches.flatMap(({ nodeIds }) => nodeIds))) {
    for (const surname of index.nodes.get(nodeId)?.forms.flatMap((form) => form.hanSurnames) ?? []) {
      append(bearers, surname, nodeId);
    }
  }
  if (bearers.size === 0) return [];
  const covered = new Uint8Array(scan.tokens.length);
  for (const { from, to } of matches) covered.fill(1, from, to + 1);
  const found: NameMatch[] = [];
  for (const [to, { end }] of scan.tokens.entries()) {
    if (!HONORIFIC.test(scan.text.slice(end, end + 3))) continue;
    let longest: NameMatch | undefined;
    for (let from = to; from >= 0 && from > to - LONGEST_SURNAME && !covered[from]; from--) {
      const nodeIds = bearers.get(scan.text.slice(scan.tokens[from]?.start, end));
      if (nodeIds) longest = { from, to, nodeIds };
      if (gapBefore(scan, from) !== "") break;
    }
    if (longest) found.push(longest);
  }
  return found;
}
