import type { Corkboard } from "../board/corkboard.ts";
import { nodesCalled } from "../board/node-list.ts";
import {
  addChoice,
  candidateOfRecord,
  isAnotherRecord,
  nodeOfRecord,
  type RegisterName,
  recordIdOf,
  setCandidateRecord,
} from "../board/registers.ts";
import { activeSchema } from "../board/schemas.ts";
import type { NewClaim } from "../board/store-claim.ts";
import { nodeKindIn } from "../import/tables/relations/fit-node.ts";
import { oneLine } from "../text/printable.ts";
import type { Party, RegisterRecord } from "./register.ts";
import { REGISTERS } from "./registry.ts";

type Target = NewClaim["targets"][number];

/**
 * The node that has a party's id, or else a candidate. A name alone never makes it a node of the board: the claim is
 * held under a longer name, and triage asks whether that node is this record.
 */
export function targetFor(
  board: Corkboard,
  register: RegisterName,
  { id, ...party }: Party,
  listedBy: RegisterRecord,
): Target {
  const nodeId = id && nodeOfRecord(board, register, id);
  if (nodeId) return { nodeId };
  const kind = party.kind && nodeKindIn(activeSchema(board, "node")?.json, party.kind);
  const known = id && candidateOfRecord(board, register, id);
  if (known) return known.nodeId ? { nodeId: known.nodeId } : { name: known.name, kind };
  const name = oneLine(party.name, 400);
  const namesakes = nodesCalled(board, name);
  if (namesakes.length === 0 && !isAnotherRecord(board, register, name)) return { name, kind };
  for (const node of namesakes.filter(
    (each) => !each.private && recordIdOf(board, each.nodeId, register) === undefined,
  )) {
    if (id) addChoice(board, node.nodeId, register, { id, name, description: `linked to ${listedBy.name}` });
  }
  return { name: `${name} (${REGISTERS[register].title}${id ? ` ${id}` : `, of ${listedBy.id}`})`, kind };
}

/** Once its claim is stored, a candidate keeps the id of its record. */
export function noteCandidate(
  board: Corkboard,
  register: RegisterName,
  target: Target,
  party: Party | undefined,
): void {
  if ("name" in target && party?.id) setCandidateRecord(board, target.name, register, party.id);
}
