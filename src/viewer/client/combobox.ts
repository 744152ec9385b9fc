import { fill, h, setAttributes } from "./dom.ts";

export interface Suggestion {
  title: string;
  detail: string;
  choose(): void;
}

export interface Combobox {
  element: HTMLElement;
  input: HTMLInputElement;
}

let made = 0;

/** A text box with suggestions. Enter takes the first, or the one that the arrow keys have reached. */
export function combobox(label: string, suggest: (query: string) => Suggestion[]): Combobox {
  const id = `suggestions-${++made}`;
  const list = h("ul", { id, role: "listbox", "aria-label": "Suggestions", tabindex: -1, hidden: true });
  const input = h("input", {
    type: "text",
    role: "combobox",
    placeholder: label,
    autocomplete: "off",
    spellcheck: "false",
  });
  setAttributes(input, {
    "aria-label": label,
    "aria-controls": id,
    "aria-autocomplete": "list",
    "aria-expanded": "false",
  });
  let suggestions: Suggestion[] = [];
  let active = 0;

  const show = (isOpen: boolean): void => {
    list.hidden = !isOpen;
    const descendant = isOpen && suggestions.length > 0 && `${id}-${active}`;
    setAttributes(input, { "aria-expanded": String(isOpen), "aria-activedescendant": descendant });
    const options = suggestions.map(({ title, detail, choose }, at) => {
      const attributes = { id: `${id}-${at}`, role: "option", "aria-selected": String(at === active) };
      const option = h("li", attributes, h("strong", {}, title), h("small", {}, detail));
      option.addEventListener("click", () => {
        show(false);
        choose();
      });
      return option;
    });
    fill(
      list,
      options.length > 0
        ? options
        : h("li", { class: "none", role: "option", "aria-disabled": "true" }, "Nothing matches."),
    );
    if (isOpen) options[active]?.scrollIntoView({ block: "nearest" });
  };
  const update = (): void => {
    suggestions = suggest(input.value);
    active = 0;
    show(true);
  };

  input.addEventListener("input", update);
  input.addEventListener("click", update);
  input.addEventListener("blur", () => show(false));
  // Otherwise the box would lose the focus, and close the list, before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || (list.hidden && !step)) return;
    if (list.hidden) update();
    else if (step) {
      active = (active + step + suggestions.length) % (suggestions.length || 1);
      show(true);
    } else if (event.key === "Enter" || event.key === "Escape") {
      show(false);
      if (event.key === "Enter") suggestions[active]?.choose();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  });
  return { element: h("div", "combobox", input, list), input };
}
