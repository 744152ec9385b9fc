import { plural } from "../../../text/printable.ts";
import type { ViewMemo } from "../../data.ts";
import { countSources, type Standing, standingOf } from "../../links.ts";
import { metaOf } from "../../statements.ts";
import { capitalised, humanise, kindOf, longDate, someone, whenText } from "../../words.ts";
import { type Child, h, joined } from "../dom.ts";
import { eventControls } from "../live/events.ts";
import { reviewControls } from "../live/review.ts";
import type { Page } from "../page.ts";
import { badges, nodeName } from "../parts.ts";
import { statementList } from "./statement-list.ts";

const CAUTIONS: Partial<Record<Standing, string>> = {
  alleged: "The source reports this as an allegation. It does not assert it.",
  denied: "The source denies this.",
  unsourced: "This was added by hand, and no quote backs it.",
  lead: "These names appear close together. That is a lead to follow, not a claim that they are connected.",
};

/** Such as "John Polidori (employee) → Lord Byron (employer)". */
function parties(page: Page, memo: ViewMemo): Child {
  const roles = page.data.roles.find(([kind]) => kind === memo.kind)?.[1] ?? [];
  const names = memo.targets.map((node, at) => [
    nodeName(page, node),
    roles[at] && h("i", {}, ` (${humanise(roles[at])})`),
  ]);
  if (memo.symmetric || memo.lead || names.length === 1) return joined(names, names.length === 2 ? " and " : ", ");
  return [names[0], " → ", joined(names.slice(1), ", ")];
}

function provenance({ madeBy, review }: ViewMemo): string {
  const [, model] = /^model:(.*)/.exec(madeBy) ?? [];
  const origin = model
    ? `Extracted by ${model}`
    : madeBy === "co-mention"
      ? "Found by matching names"
      : `Added by ${someone(madeBy)}`;
  if (review.state === "unreviewed") return `${origin}. Not reviewed.`;
  const verdict = [
    capitalised(review.state),
    review.by && `by ${someone(review.by)}`,
    review.at && `on ${longDate(review.at)}`,
  ];
  return `${origin}. ${verdict.filter(Boolean).join(" ")}.`;
}

/** A tie has no one date: each statement gives its own moment of it. */
function sharedDate(memo: ViewMemo): string | undefined {
  const when = whenText(memo.meta);
  const isShared = memo.statements.every((statement) => whenText(metaOf(memo, statement)) === when);
  return isShared || memo.grouping === "once" ? when : undefined;
}

export function memoHeader(page: Page, memo: ViewMemo, when: string | undefined): HTMLElement {
  const sources = countSources([memo], page.data.sources);
  const facts = [
    when,
    sources > 0 && plural(sources, "source", "independent sources"),
    memo.review.state === "accepted" && h("span", "accepted", "✓ Accepted"),
  ];
  return h("header", {}, h("h3", {}, badges(memo), capitalised(kindOf(memo))), h("p", "facts", joined(facts, " · ")));
}

interface CardOptions {
  /** How many statements to show at first. */
  statements: number;
  /** The heading above already names its two nodes. */
  inPair: boolean;
}

/** All of a memo but its header. */
export function memoBody(page: Page, memo: ViewMemo, options: CardOptions): Child {
  const standing = standingOf(memo);
  const caution = CAUTIONS[standing === "doubtful" && memo.stance === "alleged" ? "alleged" : standing];
  const needsParties = !options.inPair || memo.targets.length !== 2 || !(memo.symmetric || memo.lead);
  const disputed = [...new Set(memo.statements.flatMap(({ differs = [] }) => differs))];
  return [
    needsParties && h("p", "parties", parties(page, memo)),
    caution && h("p", `caution ${memo.stance}`, caution),
    disputed.length > 0 && h("p", "caution disputed", `Its sources disagree on: ${disputed.map(humanise).join(", ")}.`),
    statementList(page, memo, options.statements),
    memo.review.note && h("p", "review-note", h("b", {}, "Reviewer’s note "), memo.review.note),
    h("p", "fine", `${provenance(memo)} `, h("code", {}, memo.id)),
    page.live && [reviewControls(page, page.live, memo), eventControls(page, page.live, memo)],
  ];
}

/** One memo: what is claimed, then each statement with the words that back it. */
export function memoCard(page: Page, memo: ViewMemo, options: CardOptions): HTMLElement {
  return h(
    "article",
    { class: `memo ${standingOf(memo)}`, "data-memo": memo.id },
    memoHeader(page, memo, sharedDate(memo)),
    memoBody(page, memo, options),
  );
}
