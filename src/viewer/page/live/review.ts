import type { ReviewState } from "../../../board/records.ts";
import type { ViewMemo } from "../../data.ts";
import { button, h } from "../dom.ts";
import type { Page } from "../page.ts";
import type { Live } from "./api.ts";

export function reviewControls(page: Page, live: Live, memo: ViewMemo): HTMLElement {
  const note = h("input", { type: "text", placeholder: "Add a note", "aria-label": "Note", value: memo.review.note });
  const send = (state: ReviewState, success: string): Promise<boolean> =>
    live.change(page, "review", { memoIds: [memo.id], state, note: note.value.trim() }, success);
  const verdict = (state: ReviewState, label: string): HTMLElement => {
    const isSet = memo.review.state === state;
    const action = (): unknown => (isSet ? send("unreviewed", "Review withdrawn.") : send(state, `Memo ${state}.`));
    return button({ class: `plain ${state}`, "aria-pressed": String(isSet) }, action, label);
  };
  const save = (): unknown => send(memo.review.state, "Note saved.");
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
