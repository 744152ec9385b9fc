import type { Phrase } from "./phrases.ts";

/** Takes the features of one phrase. A feature is a template's number and up to three values. */
export interface Features {
  add(template: number, a?: number, b?: number, c?: number): void;
  addVector(template: number, vector: number[] | undefined, scale?: number): void;
}

/** Gives the features of a text's phrase with this index. */
export type Describer = (index: number, features: Features) => void;

/** Features are hashed to this many slots, each with a weight for a person and one for an organization. */
export const SLOTS = 1 << 17;
/** The first slots are kept for vectors, which must not share theirs. */
export const VECTOR_SLOTS = 1024;
const LONGEST_VECTOR = 64;
/** The passes are trained apart, so the second's templates, from this number on, have slots of their own. */
const SECOND_PASS = 300;
const SECOND_PASS_SLOTS = 1 << 13;

export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function slotOf(template: number, a: number, b: number, c: number): number {
  const hash = mix(mix(mix(mix(1, template), a), b), c) >>> 1;
  if (template >= SECOND_PASS) return SLOTS - 1 - (hash % SECOND_PASS_SLOTS);
  return VECTOR_SLOTS + (hash % (SLOTS - VECTOR_SLOTS - SECOND_PASS_SLOTS));
}

export function firstSlotOf(vectorTemplate: number): number {
  return vectorTemplate * LONGEST_VECTOR;
}

/** A stored weight is one signed byte, the square root of its size in these units, so small ones keep their detail. */
const UNIT = 1 / 4096;

export function writeWeights(weights: Float32Array): string {
  const bytes = Int8Array.from(weights, (weight) => {
    return Math.sign(weight) * Math.min(127, Math.round(Math.sqrt(Math.abs(weight) / UNIT)));
  });
  return Buffer.from(bytes.buffer).toString("base64");
}

export function readWeights(stored: string): Float32Array {
  return new Float32Array(new Int8Array(Buffer.from(stored, "base64"))).map((byte) => byte * Math.abs(byte) * UNIT);
}

class Sum implements Features {
  person = 0;
  organization = 0;
  readonly #weights: Float32Array;

  constructor(weights: Float32Array) {
    this.#weights = weights;
  }

  add(template: number, a = 0, b = 0, c = 0): void {
    const at = 2 * slotOf(template, a, b, c);
    this.person += this.#weights[at] as number;
    this.organization += this.#weights[at + 1] as number;
  }

  addVector(template: number, vector: number[] | undefined, scale = 1): void {
    let at = 2 * firstSlotOf(template);
    for (const value of vector ?? []) {
      this.person += scale * value * (this.#weights[at++] as number);
      this.organization += scale * value * (this.#weights[at++] as number);
    }
  }
}

/** Each phrase's scores as a person and as an organization, added to `base` if there is one. */
export function scoresOf(
  phrases: Phrase[],
  describe: Describer,
  weights: Float32Array,
  base?: Float32Array,
): Float32Array {
  const scores = new Float32Array(2 * phrases.length);
  const sum = new Sum(weights);
  for (let index = 0; index < phrases.length; index++) {
    sum.person = base?.[2 * index] ?? 0;
    sum.organization = base?.[2 * index + 1] ?? 0;
    describe(index, sum);
    scores[2 * index] = sum.person;
    scores[2 * index + 1] = sum.organization;
  }
  return scores;
}
