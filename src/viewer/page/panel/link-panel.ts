import { plural } from "../../../text/printable.ts";
import { countSources, type Link, linksAmong, standingOf } from "../../links.ts";
import { button, type Child, h } from "../dom.ts";
import type { Page } from "../page.ts";
import { NO_FILTERS } from "../state.ts";
import { kindOf } from "../words.ts";
import { memoCards } from "./memo-card.ts";
import { heading, nodeName } from "./parts.ts";

/** A reader who stops after the first quote must still learn that a source says otherwise. */
export function denialWarning(link: Link): Child {
  const denied = new Set(link.memos.filter((memo) => standingOf(memo) === "denied").map(kindOf));
  const kinds = [...denied].map((kind) => `“${kind}”`).join(" and ");
  return link.standing !== "denied" && denied.size > 0 && h("p", "warning", `A source denies ${kinds} for these two.`);
}

export function linkPanel(page: Page, [a, b]: [number, number], link: Link | undefined): Child {
  const memos = link?.memos ?? [];
  const hidden = (linksAmong([a, b], page.whole.links)[0]?.memos.length ?? 0) - memos.length;
  const sources = countSources(memos, page.data.sources);
  const kicker =
    memos.length > 1 ? `${plural(memos.length, "memo")} from ${plural(sources, "source")}` : "The evidence";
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
    memoCards(page, memos, true),
  ];
}
