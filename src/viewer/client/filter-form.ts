import { groupBy } from "../../text/group-by.ts";
import type { Standing } from "../links.ts";
import { capitalised, humanise, STANDING_WORDS } from "../words.ts";
import { button, type Child, fill, h, setAttributes } from "./dom.ts";
import { countFilters, memoFacets, nodeFacet } from "./filters.ts";
import type { Page } from "./page.ts";
import { NO_FILTERS } from "./state.ts";

const GROUPS = { standing: "Evidence", kind: "Kind of link", node: "Kind of node", review: "Review" };
const DATE = /^(\d{4}(-\d\d(-\d\d)?)?)?$/;

function facetName(group: string, value: string): string {
  return group === "standing" ? STANDING_WORDS[value as Standing].name : capitalised(humanise(value)) || "No kind";
}

function checkboxes(page: Page): Child {
  const facets = [...page.data.nodes.map(nodeFacet), ...page.data.memos.flatMap(memoFacets)];
  const counted = [...groupBy(facets, (facet) => facet)].sort((a, b) => b[1].length - a[1].length);
  return Object.entries(GROUPS).map(([group, title]) => {
    const isInGroup = (facet: string): boolean => facet.startsWith(`${group}:`);
    const members = counted.filter(([facet]) => isInGroup(facet));
    const choices = members.map(([facet, all]) => {
      const box = h("input", { type: "checkbox", value: facet });
      box.addEventListener("change", () => {
        const others = page.state.hide.filter((hidden) => hidden !== facet);
        page.go({ hide: box.checked ? others : [...others, facet] });
      });
      const name = facetName(group, facet.slice(group.length + 1));
      const hideTheRest = (): void => {
        const rest = members.flatMap(([other]) => (other === facet ? [] : [other]));
        page.go({ hide: [...page.state.hide.filter((hidden) => !isInGroup(hidden)), ...rest] });
      };
      const count = h("small", {}, all.length.toLocaleString("en-US"));
      const only =
        members.length > 2 && button({ class: "quiet only", "aria-label": `Only ${name}` }, hideTheRest, "only");
      return h("div", "choice", h("label", {}, box, h("span", {}, name)), only, count);
    });
    return choices.length > 0 && h("fieldset", {}, h("legend", "kicker", title), h("div", "choices", choices));
  });
}

function dateBox(page: Page, name: "since" | "until", example: string): HTMLInputElement {
  const box = h("input", { type: "text", name, placeholder: example, size: 10, title: "YYYY, YYYY-MM or YYYY-MM-DD" });
  box.addEventListener("change", () => {
    const date = box.value.trim();
    box.setCustomValidity(DATE.test(date) ? "" : "Write a date as 1816, 1816-06 or 1816-06-16.");
    if (box.reportValidity()) page.go({ [name]: date });
  });
  return box;
}

/** Fills `form` with the filter controls for this board. Returns a function that syncs them with the page state. */
export function filterForm(page: Page, form: HTMLElement): () => void {
  const years = page.years?.map(String) ?? [];
  const [since, until] = [dateBox(page, "since", years[0] ?? ""), dateBox(page, "until", years.at(-1) ?? "")];
  const counts = [1, 2, 3, 5, 10].map((count) => h("option", { value: count }, `${count} or more`));
  const sources = h(
    "select",
    { name: "sources", "aria-label": "Independent sources" },
    h("option", { value: "" }, "Any number"),
    counts,
  );
  sources.addEventListener("change", () => page.go({ sources: sources.value }));
  const clear = button("plain", () => page.go(NO_FILTERS), "Clear filters");
  const dates = [h("label", {}, h("span", {}, "From"), since), h("label", {}, h("span", {}, "To"), until)];
  fill(
    form,
    checkboxes(page),
    years.length > 0 && h("fieldset", "dates", h("legend", "kicker", "Date"), dates),
    h("fieldset", "last", h("legend", "kicker", "Independent sources"), sources, clear),
  );
  return () => {
    const { state } = page;
    for (const box of form.querySelectorAll<HTMLInputElement>("[type=checkbox]"))
      box.checked = !state.hide.includes(box.value);
    [since.value, until.value, sources.value] = [state.since, state.until, state.sources];
    setAttributes(clear, { disabled: countFilters(state) === 0 });
  };
}
