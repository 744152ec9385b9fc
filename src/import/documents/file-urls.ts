import type { Corkboard } from "../../board/corkboard.ts";
import { isNewFile, isTakenByOther, urlOfPlace } from "../../board/files/origins.ts";
import type { Origin } from "./entry.ts";

/**
 * Gives each file its URL. A file that changes keeps its URL and becomes a new version, but another file of the same
 * name gets a URL of its own, unless it is a copy.
 */
export class FileUrls {
  private readonly board: Corkboard;
  /** The hash of the bytes at each URL that has been given out and not yet stored. */
  private readonly promised = new Map<string, string>();
  /** Where to go on counting for a name, so that a thousand namesakes do not each try a thousand numbers. */
  private readonly numbers = new Map<string, number>();

  constructor(board: Corkboard) {
    this.board = board;
  }

  /** The URL of a file that is like no other on the board, as most are. */
  urlIfNew({ name, place }: Origin, hash: string): string | undefined {
    const url = urlOfName(name);
    if (this.promised.has(url) || !isNewFile(this.board, place, url, hash)) return undefined;
    this.promised.set(url, hash);
    return url;
  }

  urlFor({ name, place, folders }: Origin, hash: string): string {
    const own = urlOfPlace(this.board, place);
    if (own) return own;
    const longer = folders.map((_, at) => [...folders.slice(0, at + 1).reverse(), name].join("/"));
    let url = [name, ...longer].map((each) => urlOfName(each)).find((each) => this.isFree(each, hash));
    while (!url) {
      const number = (this.numbers.get(name) ?? 1) + 1;
      this.numbers.set(name, number);
      const numbered = urlOfName(name.replace(/(\.\w+)?$/, ` (${number})$1`));
      if (this.isFree(numbered, hash)) url = numbered;
    }
    this.promised.set(url, hash);
    return url;
  }

  /** Call it once the source is stored, or has failed. */
  release(url: string): void {
    this.promised.delete(url);
  }

  private isFree(url: string, hash: string): boolean {
    return (this.promised.get(url) ?? hash) === hash && !isTakenByOther(this.board, url, hash);
  }
}

/** What lies inside a fetched file is named after its address. */
export const urlOfName = (name: string): string => (/^https?:\/\//.test(name) ? name : `file:${name}`);

export const nameOfUrl = (url: string): string => url.replace(/^file:/, "");
