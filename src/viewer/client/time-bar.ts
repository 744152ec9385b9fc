import { plural } from "../../text/printable.ts";
import { windowText } from "../words.ts";
import { fill, h, setAttributes } from "./dom.ts";
import { windowOf } from "./filters.ts";
import type { Page } from "./page.ts";

const MOST_YEARS_BY_MONTH = 6;

/** The dates at which the slider stops: months if the board spans few years, and otherwise years. */
function stopsOf([first, last]: [number, number]): string[] {
  const years = Array.from({ length: last - first + 1 }, (_, at) => String(first + at).padStart(4, "0"));
  if (years.length > MOST_YEARS_BY_MONTH) return years;
  return years.flatMap((year) => Array.from({ length: 12 }, (_, at) => `${year}-${String(at + 1).padStart(2, "0")}`));
}

/** Such as "3 undated claims and 2 leads". Empty if there are none. */
export function undatedText({ shown }: Page): string {
  const leads = shown.undated.filter(({ lead }) => lead).length;
  const claims = shown.undated.length - leads;
  return [claims > 0 && plural(claims, "undated claim"), leads > 0 && plural(leads, "lead")]
    .filter(Boolean)
    .join(" and ");
}

/** A slider for the board as of a date. Its last stop is all dates. */
export function timeBar(page: Page): HTMLElement {
  const slider = h("input", { type: "range", min: 0, "aria-label": "The board as of" });
  const keep = h("input", { type: "checkbox", name: "undated" });
  const [when, count, first, last] = [h("b"), h("span"), h("small"), h("small")];
  const choice = h("label", {}, keep, count);
  const element = h("div", "time-bar", when, first, slider, last, h("span", "undated", choice));
  let stops: string[] = [];
  let isSliding = false;
  slider.addEventListener("input", () => {
    const until = stops[slider.valueAsNumber] ?? "";
    const since = windowOf({ ...page.state, until }) && until ? page.state.since : "";
    page.go({ since, until }, isSliding ? "replace" : "push");
    isSliding = true;
  });
  slider.addEventListener("change", () => {
    isSliding = false;
  });
  keep.addEventListener("change", () => page.go({ undated: keep.checked ? "" : "drop" }));
  page.watch(() => {
    const { years, state } = page;
    element.hidden = !years || state.view === "candidates" || state.view === "duplicates";
    if (!years) return;
    stops = stopsOf(years);
    const window = windowOf(state);
    const text = window ? windowText(window) : state.since || state.until ? "Not a period" : "All dates";
    setAttributes(slider, { max: stops.length, "aria-valuetext": text });
    slider.valueAsNumber = window?.end ? stops.findLastIndex((stop) => stop <= `${window.end}~`) : stops.length;
    fill(when, text);
    fill(first, String(years[0]));
    fill(last, String(years[1]));
    fill(count, `Keep ${undatedText(page)}`);
    keep.checked = state.undated !== "drop";
    choice.hidden = page.shown.undated.length === 0;
  });
  return element;
}
