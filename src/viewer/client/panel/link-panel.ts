import { plural } from "../../../text/printable.ts";
import { countSources, linksAmong, standingOf, type ViewLink } from "../../links.ts";
import { kindOf } from "../../words.ts";
import { button, type Child, h } from "../dom.ts";
import type { Page } from "../page.ts";
import { heading, nodeName } from "../parts.ts";
import { NO_FILTERS } from "../state.ts";
import { memoEntries } from "./memo-entries.ts";

/** A reader who stops after the first quote must still learn that a source says otherwise. */
export function denialWarning(link: ViewLink): Child {
  const denied = new Set(link.memos.filter((memo) => standingOf(memo) === "denied").map(kindOf));
  const kinds = [...denied].map((kind) => `“${kind}”`).join(" and ");
  return link.standing !== "denied" && denied.size > 0 && h("p", "warning", `Denied by a source: ${kinds}.`);
}

export function linkPanel(page: Page, [a, b]: [number, number], link: ViewLink | undefined): Child {
  const memos = link?.memos ?? [];
  const hidden = (linksAmong([a, b], page.whole.links)[0]?.memos.length ?? 0) - memos.length;
  // A lead mostly repeats a claim's quote, so it is collapsed when there is a claim.
  const folded = link?.standing === "lead" ? undefined : memos.find((memo) => standingOf(memo) === "lead");
  const claims = memos.filter((memo) => memo !== folded);
  const sources = plural(countSources(claims, page.data.sources), "source");
  const kicker = claims.length > 1 ? `${plural(claims.length, "memo")} from ${sources}` : "The evidence";
  return [
    heading(kicker, nodeName(page, a), h("span", "and", " and "), nodeName(page, b)),
    link && denialWarning(link),
    hidden > 0 &&
      h(
        "p",
        "fine",
        `The filters hide ${plural(hidden, "memo")} here. `,
        button("quiet", () => page.go(NO_FILTERS), "Clear them"),
      ),
    !link && hidden === 0 && h("p", "lede", "No memo links these two."),
    memoEntries(page, claims, true),
    folded &&
      h(
        "details",
        "leads",
        h("summary", {}, `Also named together in ${plural(folded.quoteCount, "passage")}`),
        memoEntries(page, [folded], true),
      ),
  ];
}
