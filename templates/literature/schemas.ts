// A literature review: who wrote what, and how the works and ideas bear on each other. Edit it freely: "zod" needs no install.
// Each .describe() is an instruction to the model. `targets` says what a kind's targets are, in order; `symmetric`, that
// their order means nothing; `key`, that claims which differ in that field are separate memos; `event`, that each
// occasion is a memo of its own; `once`, that it holds only once, so two dates conflict. Other kinds are lasting ties.
import { z } from "zod";

const description = z.string().optional().describe("A few words that tell it from its namesakes");

export const NodeMetaSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("person"), description }),
  z.object({ kind: z.literal("work"), description }).describe("A paper, book or thesis, named by its title"),
  z.object({ kind: z.literal("concept"), description }).describe("A named idea, method or result"),
  z.object({ kind: z.literal("organization"), description }).describe("A university, laboratory or learned society"),
]);

const summary = z.string().describe("One sentence, with full names");
const date = z.string().optional().describe("YYYY, YYYY-MM or YYYY-MM-DD, only if the text gives it");
const period = {
  from: z.string().optional().describe("When it began"),
  until: z.string().optional().describe("When it ended"),
};

export const MemoMetaSchema = z.discriminatedUnion("kind", [
  z
    .object({ kind: z.literal("wrote"), summary, date })
    .describe("Is an author of the work")
    .meta({ targets: ["author", "work"] }),
  z
    .object({ kind: z.literal("introduced"), summary, date })
    .describe("First put the idea forward")
    .meta({ targets: ["person or work", "concept"], once: true }),
  z
    .object({ kind: z.literal("built_on"), summary, date, ...period })
    .describe("Uses, extends or confirms the earlier work or idea")
    .meta({ targets: ["later", "earlier"] }),
  z
    .object({ kind: z.literal("disputed"), summary, date })
    .describe("Argues against it, corrects it or fails to reproduce it")
    .meta({ targets: ["critic", "what is criticized"], event: true }),
  z
    .object({ kind: z.literal("collaborated"), summary, date, ...period })
    .describe("Worked or published together")
    .meta({ symmetric: true }),
  z
    .object({ kind: z.literal("supervised"), summary, date, ...period })
    .describe("Guided the other's research or thesis")
    .meta({ targets: ["supervisor", "student"] }),
  z
    .object({ kind: z.literal("worked_for"), summary, date, ...period })
    .describe("Held a post there")
    .meta({ targets: ["researcher", "institution"] }),
]);
