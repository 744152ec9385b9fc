import type { Corkboard } from "../corkboard.ts";
import type { Run } from "../runs.ts";
import { holdsPrivate } from "./withheld.ts";

const WITHHELD = "Withheld, because this board has private material. The user can run `corkboard runs tail`.";

/** Log entries for someone who may not see private things. Their free text can name anything, so little of it stays. */
export function publicRuns(board: Corkboard, runs: Run[]): Run[] {
  if (!holdsPrivate(board)) return runs;
  const isPublic = (table: string, column: string, id = ""): boolean =>
    board.db.value(`SELECT private FROM ${table} WHERE ${column} = ?`, id) === 0;
  return runs.map(({ subject, error, detail: _detail, ...run }) => {
    const ofSource = isPublic("fodder", "fodder_id", subject);
    const isShown = ofSource || isPublic("nodes", "node_id", subject) || isPublic("memos", "memo_id", subject);
    // What went wrong with a public source is public, unless a model that was told private names had a part in it.
    const isHarmless = ofSource && !board.settings.privacy.send_to_models;
    return {
      ...run,
      ...(isShown && { subject }),
      ...(error !== undefined && { error: isHarmless ? error : WITHHELD }),
    };
  });
}
