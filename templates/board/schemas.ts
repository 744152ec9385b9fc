// Example schemas. To use them, remove the # from the [schemas] lines of config.toml. "zod" needs no install.
//
// They check every write, and they are the model's instructions: write each .describe() for the model.
//   .meta({ targets: ["mentor", "pupil"] })  on a kind: what its targets are, in order
//   .meta({ symmetric: true })               on a kind: their order means nothing
//   .meta({ event: true })                   on a kind: each occasion is a memo of its own
//   .meta({ once: true })                    on a kind: it holds only once, so two dates conflict
//   .meta({ key: true })                     on a field: claims that differ in it are separate memos
import { z } from "zod";

const description = z.string().optional().describe("A few words that tell it from its namesakes");

export const NodeMetaSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("person"), description }),
  z.object({ kind: z.literal("organization"), description }),
]);

const summary = z.string().describe("One sentence, with full names");
const date = z.string().optional().describe("YYYY, YYYY-MM or YYYY-MM-DD, only if the text gives it");
const period = {
  from: z.string().optional().describe("When it began"),
  until: z.string().optional().describe("When it ended"),
};

export const MemoMetaSchema = z.discriminatedUnion("kind", [
  z
    .object({ kind: z.literal("knew"), summary, date, ...period })
    .describe("Were friends or acquaintances")
    .meta({ symmetric: true }),
  z
    .object({ kind: z.literal("mentored"), summary, date, ...period })
    .describe("One taught or guided the other")
    .meta({ targets: ["mentor", "pupil"] }),
  z
    .object({ kind: z.literal("worked_for"), role: z.string().optional().meta({ key: true }), summary, date })
    .describe("Employment or office")
    .meta({ targets: ["employee", "employer"] }),
  z
    .object({ kind: z.literal("wrote_to"), summary, date })
    .describe("Sent the other a letter or a message")
    .meta({ targets: ["sender", "recipient"], event: true }),
]);
