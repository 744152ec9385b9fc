import { oneLine } from "../../../text/printable.ts";
import type { ViewMemo } from "../../data.ts";
import { whenText } from "../../words.ts";
import { button, type Child, h } from "../dom.ts";
import type { Page } from "../page.ts";
import { snippetOf } from "../search.ts";
import type { Live } from "./api.ts";

const OFFERED = 40;

/** The other events that could be this one, the nearest in date first. */
function likeEvents(page: Page, memo: ViewMemo): ViewMemo[] {
  const partiesOf = ({ targets, symmetric }: ViewMemo): string => String(symmetric ? targets.toSorted() : targets);
  const gapTo = ({ date }: ViewMemo): number => Math.abs(Date.parse(date ?? "") - Date.parse(memo.date ?? "")) || 0;
  return page.data.memos
    .filter((it) => it !== memo && it.kind === memo.kind && it.stance === memo.stance && it.grouping === "event")
    .filter((it) => it.review.state !== "rejected" && partiesOf(it) === partiesOf(memo))
    .sort((a, b) => gapTo(a) - gapTo(b))
    .slice(0, OFFERED);
}

/** Joins an event with another, or parts its statements. */
export function eventControls(page: Page, live: Live, memo: ViewMemo): Child {
  if (memo.grouping !== "event" || memo.review.state === "rejected") return undefined;
  const options = likeEvents(page, memo).map((other) => {
    const line = typeof other.meta.summary === "string" ? other.meta.summary : snippetOf(other, other.statements[0]);
    return h("option", { value: other.id }, oneLine(`${whenText(other.meta) ?? "No date"}: ${line}`, 90));
  });
  const label = "The same event as…";
  const choice = h("select", { "aria-label": label }, h("option", { value: "" }, label), options);
  const send = (action: string, memoIds: string[], success: string): Promise<void> =>
    live.change<{ memos: { memoId: string }[] }>(page, {
      action,
      input: { memoIds },
      success,
      // The memos may have new ids, so the address moves to their link.
      patch: ({ memos }) => {
        for (const { memoId } of memos.slice(0, OFFERED)) page.opened.add(memoId);
        const ids = memo.targets.map((node) => page.node(node).id);
        if (page.state.memo) page.select(ids.length > 1 ? { link: ids.slice(0, 2) } : { node: ids[0] });
        return undefined;
      },
    });
  const join = button("plain", () => send("join", [memo.id, choice.value], "Joined as one event."), "Join");
  join.disabled = true;
  choice.addEventListener("change", () => join.toggleAttribute("disabled", !choice.value));
  const part = (): unknown => send("part", [memo.id], "Parted into separate events.");
  const controls = [
    options.length > 0 && [choice, join],
    memo.statements.length > 1 && button("plain", part, "Part into events"),
  ];
  return controls.some(Boolean) && h("div", "controls events", controls);
}
