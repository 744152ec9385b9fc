import { plural } from "../../../text/printable.ts";
import { button, type Child } from "../dom.ts";
import type { Page } from "../page.ts";
import { NO_FILTERS, NO_SELECTION } from "../state.ts";
import { MAX_SIZE, sizeOf } from "./layout.ts";

/** Says what the picture leaves out, and offers ways to see it. */
export function sceneNote(page: Page): Child {
  const { scene, shown, whole, state } = page;
  const { around, places } = page.layout;
  const { linksLeftOut } = scene;
  const more = (): void => page.go({ size: String(Math.min(MAX_SIZE, sizeOf(state) * 2 + 60)) });
  const moreButton = sizeOf(state) < MAX_SIZE && button({ class: "quiet", id: "draw-more" }, more, "Draw more");
  const thinned = linksLeftOut > 0 && `The ${plural(linksLeftOut, "weakest link")} here are not drawn. `;
  if (around) {
    const drawn = places.size - around.centres.length;
    const names = around.centres.slice(0, 3).map((node) => page.node(node).name);
    const centres = around.centres.length > 3 ? plural(around.centres.length, "name") : names.join(", ");
    const isCut = drawn < around.neighbours;
    const back = (): void => page.go({ ...NO_SELECTION, around: [], size: "" });
    return [
      `Showing ${centres} and ${isCut ? `the closest ${drawn} of ` : ""}${plural(around.neighbours, "neighbour")}. `,
      thinned,
      isCut && moreButton,
      button("quiet", back, "Back to the overview"),
    ];
  }
  if (places.size < shown.nodes.length) {
    const part = `Showing the most connected part: ${places.size} of ${plural(shown.nodes.length, "name")}. `;
    return [part, thinned, "Search reaches them all. ", moreButton];
  }
  if (shown.links.length > 0) return thinned;
  if (whole.links.length === 0) return "Nothing links these names yet.";
  return ["No link passes the filters. ", button("quiet", () => page.go(NO_FILTERS), "Clear them")];
}
