import type { Corkboard } from "../corkboard.ts";
import { hasPrivateData } from "../privacy/withheld.ts";
import type { Run } from "../runs.ts";

const WITHHELD = "Withheld, because this board has private material. The user can run `corkboard runs tail`.";

/** Redacts log entries for a caller without private access. Most free text is removed, since it can name anything. */
export function publicRuns(board: Corkboard, runs: Run[]): Run[] {
  if (!hasPrivateData(board)) return runs;
  const isPublic = (table: string, column: string, id = ""): boolean =>
    board.db.value(`SELECT private FROM ${table} WHERE ${column} = ?`, id) === 0;
  return runs.map(({ subject, error, detail: _detail, ...run }) => {
    const ofSource = isPublic("fodder", "fodder_id", subject);
    const isShown = ofSource || isPublic("nodes", "node_id", subject) || isPublic("memos", "memo_id", subject);
    // An error about a public source is safe to show, unless models may have been sent private names.
    const isHarmless = ofSource && !board.settings.privacy.send_to_models;
    return {
      ...run,
      ...(isShown && { subject }),
      ...(error !== undefined && { error: isHarmless ? error : WITHHELD }),
    };
  });
}
