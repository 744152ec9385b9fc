import type { Block } from "../document.ts";
import type { Attributes } from "./attributes.ts";
import type { NameTag, TimeTag } from "./name-tags.ts";
import { BLOCK_TAGS, HEADINGS, LIST_TAGS, SILENT_TAGS } from "./tags.ts";

/** Bit flags for the kinds of element that an element is, or is nested in. */
export const IN = {
  link: 1 << 0,
  nav: 1 << 1,
  header: 1 << 2,
  footer: 1 << 3,
  aside: 1 << 4,
  main: 1 << 5,
  article: 1 << 6,
  form: 1 << 7,
  control: 1 << 8,
  figure: 1 << 9,
  caption: 1 << 10,
  quote: 1 << 11,
  pre: 1 << 12,
  table: 1 << 13,
  hidden: 1 << 14,
  ariaHidden: 1 << 15,
  noscript: 1 << 16,
  dialog: 1 << 17,
  strong: 1 << 18,
  emphasis: 1 << 19,
  small: 1 << 20,
  time: 1 << 21,
  details: 1 << 22,
  articleBody: 1 << 23,
  code: 1 << 24,
};

const BY_TAG = new Map<string, number>(
  Object.entries({
    ...{ nav: IN.nav, header: IN.header, footer: IN.footer, aside: IN.aside, main: IN.main, article: IN.article },
    ...{ form: IN.form, button: IN.control, label: IN.control, figure: IN.figure, figcaption: IN.caption },
    ...{ blockquote: IN.quote, pre: IN.pre, xmp: IN.pre, table: IN.table, noscript: IN.noscript, dialog: IN.dialog },
    ...{ b: IN.strong, strong: IN.strong, i: IN.emphasis, em: IN.emphasis, small: IN.small, time: IN.time },
    ...{ details: IN.details, code: IN.code },
  }),
);
const BY_ROLE = new Map<string, number>(
  Object.entries({
    ...{ navigation: IN.nav, menu: IN.nav, banner: IN.header, contentinfo: IN.footer, complementary: IN.aside },
    ...{ main: IN.main, article: IN.article, search: IN.form, button: IN.control, dialog: IN.dialog },
  }),
);
const HIDING_STYLE = /display\s*:\s*none|visibility\s*:\s*hidden/i;

/** Properties of a tag name, computed once per tag. */
interface Traits {
  inside: number;
  heading: number;
  isBlock: boolean;
  isSilent: boolean;
  isList: boolean;
  isCustom: boolean;
  /** The tag's length and first two characters, which identify it to the model. */
  initials: [number, number, number];
}

const MOST_TRAITS = 1000;
const traitsByTag = new Map<string, Traits>();

function traitsOf(tag: string): Traits {
  const known = traitsByTag.get(tag);
  if (known) return known;
  const traits: Traits = {
    inside: BY_TAG.get(tag) ?? 0,
    heading: HEADINGS.has(tag) ? Number(tag[1]) : 0,
    isBlock: BLOCK_TAGS.has(tag),
    isSilent: SILENT_TAGS.has(tag),
    isList: LIST_TAGS.has(tag),
    isCustom: tag.includes("-"),
    initials: [tag.length, tag.charCodeAt(0) || 0, tag.charCodeAt(1) || 0],
  };
  if (traitsByTag.size >= MOST_TRAITS) traitsByTag.clear();
  if (tag.length < 100) traitsByTag.set(tag, traits);
  return traits;
}

export interface Element {
  tag: string;
  traits: Traits;
  /** Its class, id and the like, separated by spaces. */
  names: string;
  parent: Element | undefined;
  inside: number;
  isOpen: boolean;
  /** The rank of the heading it is in, or 0. */
  heading: number;
  item: Item | undefined;
  list: List | undefined;
  /** Its place in the page's outline, once that is built. */
  index: number;
}

interface List {
  group: number;
  depth: number;
  next: number | undefined;
}

interface Item {
  list: List;
  number: number | undefined;
  hasText: boolean;
}

export interface HtmlBlock extends Block {
  /** The innermost element that holds all its text. */
  element: Element;
  /** The tag of the nearest block element. */
  tag: string;
  linkChars: number;
  /** Pictures and form fields since the block before it. */
  images: number;
  fields: number;
  nameTag?: NameTag;
  times?: TimeTag[];
}

export function rootElement(): Element {
  return {
    tag: "",
    traits: traitsOf(""),
    names: "",
    parent: undefined,
    inside: 0,
    isOpen: true,
    heading: 0,
    item: undefined,
    list: undefined,
    index: -1,
  };
}

/** `serial` is a number that no other element of the page has. */
export function childElement(parent: Element, tag: string, attributes: Attributes, serial: number): Element {
  const { role, itemprop, id, style } = attributes;
  const traits = traitsOf(tag);
  let inside = parent.inside | traits.inside;
  let names = attributes.class ?? "";
  if (id) names += ` ${id}`;
  if (itemprop) names += ` ${itemprop}`;
  if (attributes["data-testid"]) names += ` ${attributes["data-testid"]}`;
  if (role) {
    names += ` ${role}`;
    inside |= BY_ROLE.get(role) ?? 0;
  }
  if (itemprop === "articleBody") inside |= IN.articleBody;
  if (tag === "a" && attributes.href !== undefined) inside |= IN.link;
  if (attributes["aria-hidden"] === "true") inside |= IN.ariaHidden;
  const isHidden = attributes.hidden !== undefined || (style !== undefined && HIDING_STYLE.test(style));
  // Pages hide their whole body until a script has run.
  if (isHidden && tag !== "body" && tag !== "html") inside |= IN.hidden;

  let { list, item } = parent;
  if (traits.isList) {
    const next = tag === "ol" ? Number.parseInt(attributes.start ?? "", 10) || 1 : undefined;
    list = { group: list?.group ?? serial, depth: (list?.depth ?? 0) + 1, next };
  } else if (tag === "li" || tag === "dd" || tag === "dt") {
    list ??= { group: 0, depth: 1, next: undefined };
    item = { list, number: list.next === undefined ? undefined : list.next++, hasText: false };
  }
  const heading = traits.heading || parent.heading;
  return { tag, traits, names, parent, inside, isOpen: true, heading, item, list, index: -1 };
}

export const sizeOf = (blocks: HtmlBlock[]): number => blocks.reduce((sum, { text }) => sum + text.length, 0);
