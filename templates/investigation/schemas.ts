// An investigation: who owns, runs and pays whom. Edit it freely: "zod" needs no install.
// Each .describe() is an instruction to the model. `targets` says what a kind's targets are, in order; `symmetric`, that
// their order means nothing; `key`, that claims which differ in that field are separate memos; `event`, that each
// occasion is a memo of its own; `once`, that it holds only once, so two dates conflict. Other kinds are lasting ties.
import { z } from "zod";

const description = z.string().optional().describe("A few words that tell it from its namesakes");

export const NodeMetaSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("person"), description }),
  z.object({ kind: z.literal("company"), description }),
  z.object({ kind: z.literal("public_body"), description }).describe("A government, court, agency or legislature"),
  z.object({ kind: z.literal("organization"), description }).describe("Any other body, such as a party or a charity"),
]);

const summary = z.string().describe("One sentence, with full names");
const date = z.string().optional().describe("YYYY, YYYY-MM or YYYY-MM-DD, only if the text gives it");
const period = {
  from: z.string().optional().describe("When it began"),
  until: z.string().optional().describe("When it ended"),
};
const role = z.string().optional().describe("The title or office, in the text's words").meta({ key: true });
const share = z.string().optional().describe("The size of the holding, in the text's words");
const amount = z.string().optional().describe("With its currency, in the text's words").meta({ key: true });

export const MemoMetaSchema = z.discriminatedUnion("kind", [
  z
    .object({ kind: z.literal("owned"), share, summary, date, ...period })
    .describe("Held shares in it, or founded it as a partner")
    .meta({ targets: ["owner", "company"] }),
  z
    .object({ kind: z.literal("directed"), role, summary, date, ...period })
    .describe("Was a director, trustee or chief officer of it")
    .meta({ targets: ["director", "organization"] }),
  z
    .object({ kind: z.literal("worked_for"), role, summary, date, ...period })
    .describe("Was employed by it, or acted as its agent or lawyer")
    .meta({ targets: ["employee", "employer"] }),
  z
    .object({ kind: z.literal("paid"), amount, summary, date })
    .describe("Paid, lent or gave money, or granted a rebate")
    .meta({ targets: ["payer", "recipient"], event: true }),
  z
    .object({ kind: z.literal("contracted_with"), summary, date })
    .describe("Made a contract or an agreement with each other")
    .meta({ symmetric: true, event: true }),
  z
    .object({ kind: z.literal("sued"), summary, date })
    .describe("Brought a case, a charge or an official inquiry against the other")
    .meta({ targets: ["claimant", "defendant"], event: true }),
  z
    .object({ kind: z.literal("family"), summary, date, ...period })
    .describe("Related by birth or marriage")
    .meta({ symmetric: true }),
  z
    .object({ kind: z.literal("associate"), summary, date, ...period })
    .describe("Business partners, or close in another way that the text states")
    .meta({ symmetric: true }),
  z
    .object({ kind: z.literal("met"), summary, date })
    .describe("Met, visited or travelled with each other on one occasion")
    .meta({ symmetric: true, event: true }),
  z
    .object({ kind: z.literal("wrote_to"), summary, date })
    .describe("Sent the other a letter or a message")
    .meta({ targets: ["sender", "recipient"], event: true }),
]);
