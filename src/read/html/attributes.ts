/** The attributes that the reader looks at. All others are skipped unread. */
export class Attributes {
  alttext: string | undefined = undefined;
  "aria-hidden": string | undefined = undefined;
  class: string | undefined = undefined;
  colspan: string | undefined = undefined;
  content: string | undefined = undefined;
  "data-testid": string | undefined = undefined;
  datetime: string | undefined = undefined;
  hidden: string | undefined = undefined;
  href: string | undefined = undefined;
  id: string | undefined = undefined;
  itemprop: string | undefined = undefined;
  lang: string | undefined = undefined;
  name: string | undefined = undefined;
  property: string | undefined = undefined;
  role: string | undefined = undefined;
  rowspan: string | undefined = undefined;
  start: string | undefined = undefined;
  style: string | undefined = undefined;
  type: string | undefined = undefined;
}

export const NO_ATTRIBUTES: Attributes = new Attributes();

const FIELDS = new Map(Object.keys(NO_ATTRIBUTES).map((name) => [name, name as keyof Attributes])).set(
  "xml:lang",
  "lang",
);

/** The field for an attribute's lower-case name, if it has one. */
export function fieldFor(name: string): keyof Attributes | undefined {
  return FIELDS.get(name);
}
