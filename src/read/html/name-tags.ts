import { isoDate } from "../dates.ts";
import type { Attributes } from "./attributes.ts";
import type { Element } from "./element.ts";

/** A name that the markup calls an author's or a speaker's. */
export interface NameTag {
  name: string;
  element: Element;
  /** Where it starts in its block's text. */
  start: number;
}

/** A `<time>` element. */
export interface TimeTag {
  datetime: string;
  names: string;
  start: number;
}

const NAMES_A_WRITER = /author|user-?_?name|speaker|creator|poster\b|hnuser|comment-user/i;
const NOT_THE_NAME =
  /avatar|badge|photo|image|bio|stat|role|menu|action|list|count|title|form|(?:^| )(?:by|has|no)-?author/i;
const LEAD_IN = /^(?:(?:posted|written|answered|asked|comment|post) )?(?:by|von|par|por|door|author|from)\b:?\s*/i;
const PROFILE =
  /(?:^|\/)(?:u|users?|members?|profiles?)\/[^/]|(?:member|memberlist|profile)\.php|action=profile|user\?id=/;
const NO_NAME = /^@|^\P{L}*$| (?:am|on|at|by|von|ago)$/u;
const LONGEST_NAME = 50;

/** Whether the markup calls it a writer's name. A link to a profile may also be to an editor, or to somebody thanked. */
export const isDeclared = ({ element }: NameTag): boolean => NAMES_A_WRITER.test(element.names);

/** Whether it names whoever made a picture. */
function isCredit({ names, parent }: Element): boolean {
  return /licen[cs]e|credit|copyright|caption/i.test(`${names} ${parent?.names} ${parent?.parent?.names}`);
}

/** Notes the names and times that the markup points out, for the block that is being written. */
export class Tags {
  private name: NameTag | undefined;
  private times: TimeTag[] | undefined;
  /** The innermost element that names a writer, until its first words come. */
  private waiting: Element | undefined;

  open(element: Element, { datetime, href }: Attributes, start: number): void {
    const { names, tag } = element;
    if (tag === "time" && datetime) {
      this.times ??= [];
      this.times.push({ datetime, names, start });
    }
    if (href && !this.waiting?.isOpen && PROFILE.test(href) && !isCredit(element)) this.waiting = element;
    // Blogs also give a whole page or post a class such as "author-jo".
    if (names === "" || tag === "body" || tag === "article" || !NAMES_A_WRITER.test(names)) return;
    if (!NOT_THE_NAME.test(names) && !isCredit(element)) this.waiting = element;
  }

  text(words: string, start: number): void {
    const element = this.waiting;
    if (!element) return;
    const name = words
      .replace(LEAD_IN, "")
      .replace(/^[:–—-]\s*/, "")
      .replace(/\s+/g, " ")
      .replace(/ ?(?:says|said|wrote)?:$/, "");
    // One letter is an avatar.
    if (element.isOpen && name.length < 2) return;
    this.waiting = undefined;
    if (!element.isOpen || name.length > LONGEST_NAME || NO_NAME.test(name) || isoDate(name)) return;
    this.name ??= { name, element, start };
  }

  /** What the block that has just ended held. */
  take(): { nameTag: NameTag | undefined; times: TimeTag[] | undefined } {
    const tags = { nameTag: this.name, times: this.times };
    this.name = this.times = undefined;
    return tags;
  }
}
