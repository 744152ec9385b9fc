import { z } from "zod";
import { buildNameIndex, findMentions, type Mention } from "./mentions.ts";
import { outside } from "./outside.ts";
import { shippedTagger } from "./tagger/shipped.ts";
import type { NameKind } from "./tagger/tagger.ts";
import { validate } from "./validate.ts";

/** A place where a text names someone. `start` and `end` are offsets, as `slice` takes them. */
export interface FoundName {
  start: number;
  end: number;
  /** Absent where neither the node nor the text shows it. */
  kind?: "person" | "organization";
  /** The nodes that it may name. Empty for a stranger. */
  nodeIds: string[];
  /** Whether it may name someone other than one certain node. */
  open: boolean;
}

const Nodes = z.array(
  z.object({
    nodeId: z.string(),
    name: z.string(),
    aliases: z.array(z.string()).default([]),
    kind: z.string().optional(),
    meta: z.object({ kind: z.unknown().optional() }).optional(),
  }),
);

function nameKindOf(kind = ""): NameKind | undefined {
  if (/^(?:person|people|individual)$/i.test(kind)) return "person";
  return /^(?:organi[sz]ation|company|institution)$/i.test(kind) ? "organization" : undefined;
}

/**
 * Finds the people and organizations that a text names, in order, with no model service. Mentions of `nodes` are found
 * in any language, and strangers only in English. Throws `invalid_input` for a node with no id or name.
 */
export async function findNames(
  text: string,
  nodes: { nodeId: string; name: string; aliases?: string[]; kind?: string }[] = [],
): Promise<FoundName[]> {
  validate(z.string(), text, "The text");
  // A board's own nodes keep their kind in `meta`.
  const named = validate(Nodes, nodes, "The list of nodes").map(({ meta, ...node }) => {
    return { ...node, kind: node.kind ?? (typeof meta?.kind === "string" ? meta.kind : undefined) };
  });
  const tagged = (await shippedTagger())(text);
  const mentions = named.length > 0 ? findMentions(text, buildNameIndex(named)).mentions : [];
  const nodeKinds = new Map(named.map(({ nodeId, kind }) => [nodeId, kind]));
  const taggedKinds = new Map(tagged.map(({ end, kind }) => [end, kind]));
  const known = ({ start, end, nodeIds, open }: Mention): FoundName => {
    const [given, ...others] = new Set(nodeIds.map((nodeId) => nodeKinds.get(nodeId)));
    const kind = given === undefined || others.length > 0 ? taggedKinds.get(end) : nameKindOf(given);
    return { start, end, ...(kind && { kind }), nodeIds, open };
  };
  const strangers = outside(tagged, mentions).map(({ start, end, kind }) => {
    return { start, end, kind, nodeIds: [], open: false };
  });
  return [...mentions.map(known), ...strangers].sort((a, b) => a.start - b.start);
}
