import { addFodder, addNode } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";

export const SCHEMA_CONFIG = '[schemas]\nmemo = "schemas:Memo"\n';
export const SCHEMAS = `
import { z } from "zod";
const summary = z.string().optional();
export const Memo = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("met"), summary, year: z.int().optional().describe("When they first met") }).meta({ symmetric: true }),
  z.object({ kind: z.literal("taught"), summary, subject: z.string().optional().meta({ key: true }) })
    .describe("One was the other's teacher").meta({ targets: ["teacher", "pupil"] }),
]);`;

export const NAMES = ["James Watt", "Matthew Boulton", "William Small", "Thomas Jefferson"];

export async function circleBoard(texts: string[], files = {}) {
  const board = await newBoard(files);
  for (const name of NAMES) addNode(board, { name });
  for (const [at, text] of texts.entries()) await addFodder(board, { url: `https://example.org/${at}`, text });
  return board;
}

/** Made-up filler that differs from seed to seed, so that no two documents pass for copies. */
export function filler(seed: number, sentences: number): string {
  let state = seed * 7919 + 1;
  const word = () => {
    state = (state * 48271) % 2147483647;
    return `w${state.toString(36)}`;
  };
  return Array.from({ length: sentences }, () => `The ${Array.from({ length: 12 }, word).join(" ")}.`).join(" ");
}

/** Documents of about 3,000 characters, each with one claim. */
export function longTexts(count: number): string[] {
  return Array.from({ length: count }, (_, at) => `James Watt met Matthew Boulton on day ${at}. ${filler(at, 30)}`);
}
