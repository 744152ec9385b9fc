import { plural } from "../../text/printable.ts";
import { longDate } from "../words.ts";
import { button, type Child, fill, h, svg } from "./dom.ts";
import type { Page } from "./page.ts";

function themeButton(): HTMLElement {
  const flip = (): void => {
    const { dataset } = document.documentElement;
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
  };
  const moon = [
    svg("circle", { r: 6.5, fill: "none", stroke: "currentColor" }),
    svg("path", { d: "M0-6.5a6.5 6.5 0 0 1 0 13Z" }),
  ];
  const icon = svg("svg", { viewBox: "-8 -8 16 16", fill: "currentColor", "aria-hidden": "true" }, moon);
  return button({ class: "theme", "aria-label": "Switch between light and dark", title: "Light or dark" }, flip, icon);
}

function summaryLine(page: Page): Child {
  const { data, shown, whole, live } = page;
  const part = (some: number, all: number, noun: string): string =>
    (some < all ? `${some.toLocaleString("en-US")} of ` : "") + plural(all, noun);
  const counts = `${part(shown.nodes.length, whole.nodes.length, "name")} and ${part(shown.links.length, whole.links.length, "link")}`;
  return [
    data.nodes.length > 0 &&
      `${counts}${data.sources.length > 0 ? `, drawn from ${plural(data.sources.length, "source")}` : ""}. `,
    live
      ? button({ class: "quiet", id: "refresh" }, () => live.refresh(page), "Refresh")
      : `Written on ${longDate(data.writtenAt)}.`,
    [...data.nodes, ...data.sources].some((item) => item.private) &&
      h("span", "badge denied", "Holds private material"),
  ];
}

export function masthead(page: Page): HTMLElement {
  const [title, summary] = [h("h1", { dir: "auto" }), h("p", "dek")];
  page.watch(() => {
    document.title = page.data.title;
    fill(title, page.data.title);
    fill(summary, summaryLine(page));
  });
  return h("header", "masthead", title, summary, themeButton());
}
