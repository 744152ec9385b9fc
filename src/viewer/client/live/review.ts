import type { Memo, ReviewState } from "../../../board/records.ts";
import type { ViewerData, ViewMemo, ViewStatement } from "../../data.ts";
import { button, type Child, h } from "../dom.ts";
import type { Page } from "../page.ts";
import type { Live } from "./api.ts";

function countCited(memo: ViewMemo): number {
  return new Set(memo.statements.flatMap(({ source }) => source ?? [])).size;
}

/**
 * The data with the review applied. Undefined if its statements may have changed too, as when a doubt ends.
 */
function withReview(data: ViewerData, memo: ViewMemo, reviewed: Memo | undefined): ViewerData | undefined {
  if (reviewed?.memoId !== memo.id || reviewed.fodderIds.length !== countCited(memo)) return undefined;
  const isSameSize = memo.lead || reviewed.statements.length === memo.statements.length;
  if (!isSameSize || reviewed.doubt || memo.statements.some((it) => it.doubt || it.unreviewed)) return undefined;
  return { ...data, memos: data.memos.map((it) => (it === memo ? { ...it, review: reviewed.review } : it)) };
}

export function reviewControls(page: Page, live: Live, memo: ViewMemo): HTMLElement {
  const note = h("input", { type: "text", placeholder: "Add a note", "aria-label": "Note", value: memo.review.note });
  const send = (state: ReviewState | undefined, success: string): Promise<void> =>
    live.change<{ memos: Memo[] }>(page, {
      action: "review",
      // A note that is shown with a name withheld must not replace the real one.
      input: { memoIds: [memo.id], state, note: note.value === note.defaultValue ? undefined : note.value },
      success,
      patch: ({ memos }) => withReview(page.data, memo, memos[0]),
    });
  const verdict = (state: ReviewState, label: string): HTMLElement => {
    const isSet = memo.review.state === state;
    const action = (): unknown => (isSet ? send("unreviewed", "Review withdrawn.") : send(state, `Memo ${state}.`));
    return button({ class: `plain ${state}`, "aria-pressed": String(isSet) }, action, label);
  };
  const save = (): unknown => note.value !== note.defaultValue && send(undefined, "Note saved.");
  note.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && save());
  return h(
    "div",
    "controls review",
    verdict("accepted", "Accept"),
    verdict("rejected", "Reject"),
    note,
    button("plain save", save, "Save"),
  );
}

/** Rejects one source's irrelevant quote and keeps the memo's other sources. */
export function rejectSourceButton(page: Page, live: Live, memo: ViewMemo, { source }: ViewStatement): Child {
  if (memo.review.state === "rejected" || source === undefined) return undefined;
  const input = { memoIds: [memo.id], state: "rejected", fodderId: page.source(source).id };
  const reject = (): unknown =>
    live.change(page, { action: "review", input, success: "Rejected what this source says." });
  return button("quiet", reject, "Reject this source");
}
