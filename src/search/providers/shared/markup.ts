type Htmlparser = typeof import("htmlparser2");
type Document = ReturnType<Htmlparser["parseDocument"]>;
export type Element = ReturnType<Htmlparser["DomUtils"]["findAll"]>[number];

export interface Markup {
  /** The elements that match one `tag`, `.class` or `#id`. */
  all(selector: string, within?: Element): Element[];
  text(selector: string, within: Element): string | undefined;
}

function matches({ name, attribs }: Element, selector: string): boolean {
  if (selector.startsWith(".")) return attribs.class?.split(/\s+/).includes(selector.slice(1)) ?? false;
  return selector.startsWith("#") ? attribs.id === selector.slice(1) : name === selector;
}

export async function parseMarkup(source: string, kind: "html" | "xml"): Promise<Markup> {
  const { DomUtils, parseDocument } = await import("htmlparser2");
  const document = parseDocument(source, { xmlMode: kind === "xml" });
  const all = (selector: string, within: Element | Document = document): Element[] => {
    return DomUtils.findAll((element) => matches(element, selector), within.children);
  };
  return {
    all,
    text(selector, within) {
      const [element] = all(selector, within);
      return element && DomUtils.textContent(element).trim();
    },
  };
}
