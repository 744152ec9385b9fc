import type { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import type { Actor } from "../board/records.ts";
import type { Settings } from "../config/settings.ts";
import type { HostModels } from "../models/model.ts";
import type { LongCallOptions } from "../progress.ts";

/** What a host knows about one call. */
export interface Host extends LongCallOptions {
  caller: Actor;
  /** Where relative paths start, and where the board is looked for when none is named. */
  cwd: string;
  boardDir?: string;
  /** For a remote caller: no path or board outside this folder can be named. */
  confinedTo?: string;
  /** The most statements to give with a memo, unless the call says otherwise. Default: all. */
  statementLimit?: number;
  models?: HostModels;
  /** pi's event bus. */
  events?: { emit(channel: string, data: unknown): void };
  /** Tells the caller about work that ends after the call returns. Unset if the process exits after the call. */
  notify?: (text: string) => void;
  /** Shows a problem that is found after the result has been given. */
  warn?: (text: string) => void;
}

/** Whether the caller is the local user. Someone using the live viewer is a person, but counts as remote. */
export function isTheUser({ caller, confinedTo }: Host): boolean {
  return caller === "person" && !confinedTo;
}

export interface Context extends Host {
  /** Whether the result may hold private sources and nodes. */
  includePrivate: boolean;
  /** Throws `no_board` when there is none. */
  board(): Promise<Corkboard>;
  optionalBoard(): Promise<Corkboard | undefined>;
  /** The board's settings, or the user's outside any board. */
  settings(): Promise<Settings>;
  /** Resolves a path from the caller, and throws `forbidden` if it is off limits. Use it for every such path. */
  resolvePath(path: string, access: "read" | "write"): string;
}

export type ToolName = "search" | "scrape" | "extract" | "triage" | "edit" | "query" | "ask";

/** One thing corkboard does. Every host serves it from this description, and adds nothing. */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodType = z.ZodType> {
  /** Its command, such as "scrape" or "runs tail". In tools and routes a space becomes "_". */
  name: string;
  /** One sentence. */
  summary: string;
  group: "start" | "loop" | "decide" | "look" | "web";
  /** The tool that offers it as an action. */
  tool?: ToolName;
  /** Only for the person at this machine: no tool or route offers it. */
  localOnly?: boolean;
  /** Changes nothing but caches and indexes. */
  readOnly?: boolean;
  /** A strict object whose every field has a description. Each field is a flag: `maxUsd` is `--max-usd`. */
  input: Input;
  output: Output;
  cli?: {
    /** Fields given as arguments instead, in order. "board" stands for the board's folder. */
    positional?: string[];
    /** Flags that are not named after their field, such as `{ queries: "query" }`. */
    flags?: Record<string, string>;
  };
  /** More about its arguments, which is too long for a schema and is shown only when help is asked for. */
  moreHelp?(): string;
  run(context: Context, input: z.output<Input>): Promise<z.output<Output>>;
  /** Short plain text for a person or an agent, ending with what is left and what it cost. */
  render(output: z.output<Output>, input: z.output<Input>): string;
  /** True when everything tried failed: the CLI then exits 1, and a tool's result is an error. */
  failed?(output: z.output<Output>): boolean;
}

export function defineOperation<Input extends z.ZodObject, Output extends z.ZodType>(
  operation: Operation<Input, Output>,
): Operation<Input, Output> {
  return operation;
}
