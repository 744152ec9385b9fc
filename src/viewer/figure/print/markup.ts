// SVG as text, with no style sheet, so that drawing programs and word processors read it as browsers do.
type Attributes = Record<string, string | number | false | undefined>;

// XML 1.0 cannot hold these, even as references.
const FORBIDDEN = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

function escaped(text: string): string {
  return text.replace(FORBIDDEN, " ").replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** `children` are markup. Only `words` makes markup of text. */
export function tag(name: string, attributes: Attributes, ...children: (string | string[])[]): string {
  const given = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined || value === false) return [];
    const rounded = String(value).replace(/-?\d+\.\d{3,}(e-\d+)?/g, (it) => String(Number(Number(it).toFixed(2))));
    return [` ${key}="${escaped(rounded)}"`];
  });
  const inside = children
    .flat()
    .filter(Boolean)
    .join(name === "g" || name === "svg" ? "\n" : "");
  return `<${name}${given.join("")}${inside ? `>${inside}</${name}>` : "/>"}`;
}

export function words(name: "text" | "tspan" | "title", attributes: Attributes, text: string): string {
  return tag(name, attributes, escaped(text));
}
