import type { RelationDocument } from "../data.ts";
import { pick, seededRandom } from "../random.ts";

const KINDS: Record<string, string> = { PER: "person", ORG: "organization", LOC: "place", MISC: "other" };

export interface Entity {
  name: string;
  aliases: Set<string>;
  kind: string;
  neighbours: Set<string>;
}

/** Entities by name, joined across documents, and the related pairs that each document is labelled with. */
interface LabelledGraph {
  entities: Map<string, Entity>;
  linksByDocument: [string, string][][];
}

export function labelledGraph(documents: RelationDocument[]): LabelledGraph {
  const entities = new Map<string, Entity>();
  const linksByDocument = documents.map((document) => {
    const own = document.entities.map(({ name, type, aliases }) => {
      const kind = KINDS[type];
      if (!kind) return undefined;
      const entity = entities.get(name) ?? { name, kind, aliases: new Set<string>(), neighbours: new Set<string>() };
      entities.set(name, entity);
      for (const alias of aliases) entity.aliases.add(alias);
      return entity;
    });
    return document.relations.flatMap(({ head, tail }): [string, string][] => {
      const [a, b] = [own[head], own[tail]];
      if (!a || !b || a === b) return [];
      a.neighbours.add(b.name);
      b.neighbours.add(a.name);
      return [a.name < b.name ? [a.name, b.name] : [b.name, a.name]];
    });
  });
  return { entities, linksByDocument };
}

/** Which of the entities that touch the sample joins it next. `frontier` is in the order of discovery. */
const GROWTH = {
  nearest: (frontier: Entity[]) => frontier[0],
  random: (frontier: Entity[], random: () => number) => pick(frontier, random),
  // The hardest: these are named in far more documents than one search returns.
  hubs: (frontier: Entity[]) => frontier.reduce((a, b) => (b.neighbours.size > a.neighbours.size ? b : a)),
};
export type Growth = keyof typeof GROWTH;
export const GROWTHS = Object.keys(GROWTH) as Growth[];

/** `size` entities that labelled relations connect, grown from a random one. */
export function connectedSample({ entities }: LabelledGraph, size: number, growth: Growth, seed: number): Entity[] {
  const random = seededRandom(seed);
  const starts = [...entities.values()];
  for (let attempt = 0; attempt < 1000; attempt++) {
    const sample = new Set<Entity>();
    const frontier = new Set([pick(starts, random)]);
    while (sample.size < size && frontier.size > 0) {
      const next = GROWTH[growth]([...frontier], random);
      if (!next) break;
      sample.add(next);
      frontier.delete(next);
      for (const name of next.neighbours) {
        const neighbour = entities.get(name);
        if (neighbour && !sample.has(neighbour)) frontier.add(neighbour);
      }
    }
    if (sample.size === size) return [...sample];
  }
  throw new Error(`The documents hold no ${size} connected entities.`);
}
