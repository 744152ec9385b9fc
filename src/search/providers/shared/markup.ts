type Htmlparser = typeof import("htmlparser2");
type Document = ReturnType<Htmlparser["parseDocument"]>;
export type MarkupElement = ReturnType<Htmlparser["DomUtils"]["findAll"]>[number];

export interface Markup {
  /** The elements that match one `tag`, `.class` or `#id`. */
  all(selector: string, within?: MarkupElement): MarkupElement[];
  text(selector: string, within: MarkupElement): string | undefined;
}

function matches({ name, attribs }: MarkupElement, selector: string): boolean {
  if (selector.startsWith(".")) return attribs.class?.split(/\s+/).includes(selector.slice(1)) ?? false;
  return selector.startsWith("#") ? attribs.id === selector.slice(1) : name === selector;
}

export async function parseMarkup(source: string, kind: "html" | "xml"): Promise<Markup> {
  const { DomUtils, parseDocument } = await import("htmlparser2");
  const document = parseDocument(source, { xmlMode: kind === "xml" });
  const all = (selector: string, within: MarkupElement | Document = document): MarkupElement[] => {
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
