import { renderPage } from "../render/render-page.ts";
import type { Step } from "../step.ts";

export const browser: Step = {
  name: "browser",
  setting: "browser",
  remedy: "browser",
  direct: true,
  async *get(pageFetch) {
    yield await renderPage(pageFetch);
  },
};
