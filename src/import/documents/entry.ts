import { codeOf, messageOf } from "../../errors.ts";
import { sha256 } from "../../text/hash.ts";

/** Where a file came from: a folder, an archive, a mailbox or a message. */
export interface Origin {
  /** The path starting at the folder that was given, never an absolute one. */
  name: string;
  /** Tells it from another file of the same name, without giving its location away. */
  place: string;
  /** The place of the file or folder that the user named. */
  given: string;
  /** The folders above `name`, nearest first, which go before it if the name is taken. */
  folders: string[];
  /** How many archives and messages it lies inside. */
  depth: number;
  isPrivate?: boolean;
  /** The user asked for this very file, so it is tried whatever its name. */
  isNamed?: boolean;
  /** It is the board's own copy, so where the file lies is not known. */
  isStored?: boolean;
}

/** A file that is yet to be opened. */
export interface Entry extends Origin {
  size: number;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** One document. */
export interface Unpacked extends Origin {
  bytes: Uint8Array;
}

export interface Problem extends Origin {
  state: "skipped" | "failed";
  reason: string;
  /** A mistyped path is no file to look at later. */
  isMissing?: boolean;
}

export const placeOf = (path: string): string => sha256(path).slice(0, 20);

/** The origin of a file inside another. `suffix` starts with its separator. */
export function inside({ name, place, given, folders, depth, isPrivate, isStored }: Origin, suffix: string): Origin {
  return { name: name + suffix, place: placeOf(place + suffix), given, folders, depth: depth + 1, isPrivate, isStored };
}

export function skipped({ name, place, given, folders, depth, isPrivate }: Origin, reason: string): Problem {
  return { name, place, given, folders, depth, isPrivate, state: "skipped", reason };
}

export function failed(origin: Origin, error: unknown): Problem {
  const code = codeOf(error) ?? "";
  const known = code.startsWith("Z_")
    ? "it is damaged or cut short"
    : { ENOENT: "there is no such file or folder", EACCES: "you are not allowed to read it" }[code];
  return { ...skipped(origin, known ?? messageOf(error)), state: "failed", isMissing: code === "ENOENT" };
}
