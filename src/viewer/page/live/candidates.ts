import { h } from "../dom.ts";
import type { Page } from "../page.ts";
import type { Live } from "./api.ts";
export function candidatesView(_page: Page, _live: Live): HTMLElement {
  return h("div");
}
