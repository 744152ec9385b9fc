// A historical circle: who knew, taught, wrote to and fell out with whom. Edit it freely: "zod" needs no install.
// Each .describe() is an instruction to the model. `targets` says what a kind's targets are, in order; `symmetric`, that
// their order means nothing; `key`, that claims which differ in that field are separate memos; `event`, that each
// occasion is a memo of its own; `once`, that it holds only once, so two dates conflict. Other kinds are lasting ties.
import { z } from "zod";

const description = z.string().optional().describe("A few words that tell it from its namesakes");

export const NodeMetaSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("person"), description }),
  z.object({ kind: z.literal("organization"), description }).describe("A society, club, firm or school"),
]);

const summary = z.string().describe("One sentence, with full names");
const date = z.string().optional().describe("YYYY, YYYY-MM or YYYY-MM-DD, only if the text gives it");
const period = {
  from: z.string().optional().describe("When it began"),
  until: z.string().optional().describe("When it ended"),
};
const relationship = z.string().optional().describe("One word, such as siblings or cousins");

export const MemoMetaSchema = z.discriminatedUnion("kind", [
  z
    .object({ kind: z.literal("knew"), summary, date, ...period })
    .describe("Were friends, lovers or acquaintances")
    .meta({ symmetric: true }),
  z
    .object({ kind: z.literal("married"), summary, date })
    .describe("They married each other")
    .meta({ symmetric: true, once: true }),
  z
    .object({ kind: z.literal("family"), relationship, summary, date, ...period })
    .describe("Related, but not as spouses or as parent and child")
    .meta({ symmetric: true }),
  z
    .object({ kind: z.literal("wrote_to"), summary, date })
    .describe("Sent the other a letter")
    .meta({ targets: ["sender", "recipient"], event: true }),
  z
    .object({ kind: z.literal("mentored"), summary, date, ...period })
    .describe("One taught or guided the other")
    .meta({ targets: ["mentor", "pupil"] }),
  z
    .object({ kind: z.literal("supported"), summary, date })
    .describe("Gave the other money, a home or a post")
    .meta({ targets: ["patron", "beneficiary"], event: true }),
  z
    .object({ kind: z.literal("collaborated"), summary, date, ...period })
    .describe("Worked together, or were partners in business")
    .meta({ symmetric: true }),
  z
    .object({ kind: z.literal("quarrelled"), summary, date })
    .describe("Fell out, or opposed each other in public")
    .meta({ symmetric: true, event: true }),
  z
    .object({ kind: z.literal("member_of"), summary, date, ...period })
    .describe("Belonged to it")
    .meta({ targets: ["member", "organization"] }),
  z
    .object({ kind: z.literal("met"), summary, date })
    .describe("Met, visited or travelled with each other on one occasion")
    .meta({ symmetric: true, event: true }),
  z
    .object({ kind: z.literal("parent_of"), summary, date })
    .describe("Was the father or mother of the other")
    .meta({ targets: ["parent", "child"], once: true }),
]);
