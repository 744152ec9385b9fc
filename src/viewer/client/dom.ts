// Text only ever enters the page as text nodes. The content security policy makes innerHTML throw.
export type Child = Node | string | false | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined>;

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
}

function flatten(child: Child): (Node | string)[] {
  return Array.isArray(child) ? child.flatMap(flatten) : child ? [child] : [];
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...flatten(children));
  return parent;
}

/** An HTML element. A string in place of the attributes is its class. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, typeof attributes === "string" ? { class: attributes } : attributes);
  return fill(element, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  return fill(element, children);
}

export function button(
  attributes: Attributes | string,
  action: () => unknown,
  ...children: Child[]
): HTMLButtonElement {
  const element = h("button", attributes, children);
  element.type = "button";
  element.addEventListener("click", action);
  return element;
}

export function joined(children: Child[], separator: string): Child[] {
  return children.filter(Boolean).flatMap((child, at) => (at === 0 ? [child] : [separator, child]));
}

/** Puts the first few items in `list`, and returns a button that adds more until none is left. */
export function fillGradually<Item>(
  list: HTMLElement,
  items: Item[],
  render: (item: Item) => HTMLElement,
  sizes: { first: number; step: number },
): HTMLButtonElement {
  let count = 0;
  const add = (size: number): HTMLElement[] => {
    const added = items.slice(count, count + size).map(render);
    list.append(...added);
    count += added.length;
    const left = items.length - count;
    more.hidden = left === 0;
    more.textContent = left > sizes.step ? `Show more (${left.toLocaleString("en-US")} left)` : `Show ${left} more`;
    return added;
  };
  const more = button("more", () =>
    add(sizes.step)[0]?.querySelector<HTMLElement>("a, button")?.focus({ preventScroll: true }),
  );
  add(sizes.first);
  return more;
}
