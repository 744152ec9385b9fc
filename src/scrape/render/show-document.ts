// biome-ignore-all lint/performance/useDomNodeTextContent: what a reader can see is wanted here, and no script or style.
interface ShownDocument {
  url: string;
  title: string;
  contentType: string;
  text: string;
  /** Absent when it is longer than the limit. */
  html?: string;
}

/**
 * The tab's content, including shadow DOM. It runs inside the page, so it cannot use anything else from this module.
 */
export function showDocument(limit: number): ShownDocument {
  const { title, contentType, URL: url } = document;
  let root: Node = document.documentElement;
  let text = document.body?.innerText ?? "";
  if (Array.from(document.querySelectorAll("*")).some((element) => element.shadowRoot)) {
    // Copies in a document with no window run no script and load nothing.
    const inert = document.implementation.createHTMLDocument("");
    root = inert.importNode(root);
    const pending: [Node, Node][] = [[document.documentElement, root]];
    for (const [node, copy] of pending) {
      const slotted = node instanceof HTMLSlotElement ? node.assignedNodes() : [];
      const drawn = node instanceof Element ? node.shadowRoot : null;
      for (const child of slotted.length > 0 ? slotted : Array.from((drawn ?? node).childNodes)) {
        pending.push([child, copy.appendChild(inert.importNode(child))]);
        if (drawn && child instanceof HTMLElement && child.checkVisibility()) text += `\n${child.innerText}`;
      }
    }
  }
  const html = `<!doctype html>${(root as Element).outerHTML}`;
  return { url, title, contentType, text: text.slice(0, 200_000).trim(), html: html.length > limit ? undefined : html };
}
