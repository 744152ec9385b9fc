const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Makes a list of SVG elements one stop for the Tab key, within which the arrow keys move. */
export function addRovingFocus<Item extends { element: SVGElement }>(
  items: Item[],
  on: { focus(item: Item): void; choose(item: Item): void },
): void {
  let current = items[0];
  current?.element.setAttribute("tabindex", "0");
  for (const [at, item] of items.entries()) {
    item.element.addEventListener("keyup", () => on.focus(item));
    item.element.addEventListener("keydown", (event) => {
      if (event.shiftKey) return;
      const step = STEPS[event.key];
      const next = step ? items.at((at + step) % items.length) : { Home: items[0], End: items.at(-1) }[event.key];
      if (next) {
        current?.element.setAttribute("tabindex", "-1");
        next.element.setAttribute("tabindex", "0");
        next.element.focus({ preventScroll: true });
        current = next;
      } else if (event.key === "Enter" || event.key === " ") on.choose(item);
      else return;
      event.preventDefault();
    });
  }
}
