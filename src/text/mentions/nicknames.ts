import { isTitle } from "../names/titles.ts";
import { wordKeys } from "../words.ts";
import { isEverydayWord } from "./lexicon.ts";
import { append, type NameIndex } from "./name-index.ts";
import { joinsPrevious, keyAt, type NameMatch, type Scan } from "./scan.ts";

const NAME = String.raw`["“‘']?((?:\p{Lu}\p{Ll}+\.?\s+){0,2}\p{Lu}\p{Ll}+)`;
const KNOWN_AS = String.raw`(?:(?:also|better|commonly|usually|who\s+(?:is|was))\s+)*(?:known(?:\s+(?:to|in|among)\s[^.,;()]{1,60}?)?\s+as|nicknamed|alias|a\.?k\.?a\.?|a/k/a)`;
const OTHER_NAME = new RegExp(
  String.raw`^(?:,|\s*[(—])\s*(?:${KNOWN_AS}\s+${NAME}(?:[,.;)"”—]|['’](?!s))|or\s+${NAME}["”’']?,\s+as\s[^.;]{0,40}\bcall)`,
  "u",
);
const REACH = 160;

/** The uses of a name that the document itself gives a person: 'Edwin Marlock, known as "Spike"'. */
export function findNicknames(scan: Scan, index: NameIndex, matches: NameMatch[]): NameMatch[] {
  const byFirstWord = new Map<string, { keys: string[]; nodeId: string }[]>();
  const given = new Set<string>();
  for (const { to, nodeIds, doubted } of matches) {
    const [nodeId = ""] = nodeIds;
    if (doubted || nodeIds.length > 1 || index.nodes.get(nodeId)?.sort !== "person") continue;
    const end = scan.tokens[to]?.end ?? 0;
    const [, known, called] = OTHER_NAME.exec(scan.text.slice(end, end + REACH)) ?? [];
    const keys = wordKeys(known ?? called ?? "");
    const id = `${keys.join(" ")}\n${nodeId}`;
    if (keys.every((key) => isEverydayWord(key) || scan.lowerCase.has(key)) || given.has(id)) continue;
    given.add(id);
    append(byFirstWord, keys[0] ?? "", { keys, nodeId });
  }
  if (given.size === 0) return [];
  const covered = new Uint8Array(scan.tokens.length);
  for (const { from, to } of matches) covered.fill(1, from, to + 1);
  const isName = (at: number): boolean =>
    scan.tokens[at]?.capital === true && (!isEverydayWord(keyAt(scan, at)) || isTitle(keyAt(scan, at)));
  return scan.tokens.flatMap(({ key, capital }, from) => {
    const fitting = capital
      ? byFirstWord
          .get(key)
          ?.filter(({ keys }) => keys.every((word, at) => word === keyAt(scan, from + at) && !covered[from + at]))
      : [];
    const length = fitting?.[0]?.keys.length ?? 0;
    const to = from + length - 1;
    const isInLongerName =
      (joinsPrevious(scan, from) && isName(from - 1)) || (joinsPrevious(scan, to + 1) && isName(to + 1));
    if (!fitting || length === 0 || isInLongerName) return [];
    covered.fill(1, from, to + 1);
    return [{ from, to, nodeIds: fitting.map(({ nodeId }) => nodeId) }];
  });
}
