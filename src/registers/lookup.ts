import type { Corkboard } from "../board/corkboard.ts";
import { getNode } from "../board/node-list.ts";
import type { Node } from "../board/records.ts";
import {
  addChoice,
  nodeOfRecord,
  type RecordChoice,
  RegisterName,
  recordIdOf,
  setRecordId,
} from "../board/registers.ts";
import { CorkboardError } from "../errors.ts";
import { lettersOf } from "../import/tables/columns.ts";
import { type Account, accountOf } from "../search/account.ts";
import type { SearchContext } from "../search/context.ts";
import { Failure } from "../search/failure.ts";
import { privacyRefusal } from "../search/privacy.ts";
import { compareNames } from "../text/names/compare.ts";
import { oneLine } from "../text/printable.ts";
import { askerFor } from "./ask.ts";
import type { Register } from "./register.ts";
import { REGISTERS } from "./registry.ts";
import type { LookupResult, RecordResult } from "./result.ts";
import { storeRecord } from "./store-record.ts";

const MOST_CHOICES = 10;

export interface LookupOptions {
  registers?: RegisterName[];
  /** The record that the one node is in the one register, or "none". */
  id?: string;
  queueReferences?: boolean;
  fresh?: boolean;
}

type Context = SearchContext & { board: Corkboard };
type Outcome = Pick<RecordResult, "status"> & Partial<RecordResult>;

/** An id as people write it, perhaps as the address of its page. */
function tidyId({ id: pattern }: Register, written: string): string | undefined {
  const text = written.trim().replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi:)/, "");
  const last = text.replace(/\/$/, "").replace(/^https?:.*\//, "");
  return [last, last.toUpperCase(), /^\d{5,7}$/.test(last) ? last.padStart(8, "0") : ""].find((each) =>
    pattern.test(each),
  );
}

function idInMeta(register: Register, { meta }: Node): string | undefined {
  const values = Object.entries(meta).flatMap(([key, value]) =>
    register.idFields.includes(lettersOf(key)) ? String(value) : [],
  );
  return values.map((value) => tidyId(register, value)).find(Boolean);
}

function whyNotAsked({ name, provider, config, hasKey, baseUrl }: Account): string | undefined {
  if (config.enabled === false) return `It is switched off (providers.${name}.enabled).`;
  // A server of the user's own may need no key.
  return provider.key && !provider.key.optional && !hasKey && !baseUrl
    ? `Set ${provider.key.variables[0]}.`
    : undefined;
}

/** A search also finds records that only share a word with the name. */
function mayBeCalled({ name, aliases, meta }: Node, choice: RecordChoice): boolean {
  const kind = typeof meta.kind === "string" ? meta.kind : undefined;
  return [choice.name, ...(choice.otherNames ?? [])].slice(0, 50).some((theirs) => {
    return [name, ...aliases].slice(0, 20).some((ours) => compareNames(ours, theirs, { kind }).verdict !== "different");
  });
}

async function askAbout(
  context: Context,
  node: Node,
  name: RegisterName,
  options: LookupOptions,
  spent: { usd: number },
): Promise<Outcome> {
  const { board } = context;
  const register = REGISTERS[name];
  const account = accountOf(register.provider, context.settings);
  const known = options.id ?? recordIdOf(board, node.nodeId, name);
  if (known === null) return { status: "no_record" };
  const id = known ?? idInMeta(register, node);
  if (id === undefined) {
    const found = await register.search(
      node,
      askerFor(context, account, { ...options, usd: register.searchUsd }, spent),
    );
    const choices = found
      .filter((choice) => register.id.test(choice.id) && mayBeCalled(node, choice))
      .slice(0, MOST_CHOICES)
      .map((choice) => ({
        id: choice.id,
        name: oneLine(choice.name, 200),
        description: oneLine(choice.description, 300),
      }));
    board.db.write(() => {
      for (const choice of choices) addChoice(board, getNode(board, node.nodeId).nodeId, name, choice);
    });
    return choices.length > 0 ? { status: "question", choices } : { status: "no_record" };
  }
  const record = register.id.test(id) ? await register.read(id, askerFor(context, account, options, spent)) : undefined;
  if (!record)
    return {
      status: "failed",
      id,
      notes: [`${register.title} has no record ${oneLine(id, 80)}. Give the right \`id\`, or "none".`],
    };
  return board.db.write(() => {
    const current = getNode(board, node.nodeId);
    const holder = nodeOfRecord(board, name, record.id);
    if (holder && holder !== current.nodeId) {
      const other = getNode(board, holder).private ? "another node" : holder;
      return {
        status: "failed",
        id,
        notes: [`${record.id} is already the record of ${other}. If the two are one, \`merge\` them.`],
      };
    }
    setRecordId(board, current.nodeId, name, record.id);
    for (const other of RegisterName.options) {
      const given = tidyId(REGISTERS[other], record.otherIds?.[other] ?? "");
      if (given && recordIdOf(board, current.nodeId, other) === undefined && !nodeOfRecord(board, other, given))
        setRecordId(board, current.nodeId, other, given);
    }
    return {
      status: "read",
      id: record.id,
      name: oneLine(record.name, 200),
      ...storeRecord(board, current, name, record, options.queueReferences),
    };
  });
}

/** Checks `id`, and records it at once if it is "none". Another id is kept only when the register has it. */
function checkedAnswer(board: Corkboard, nodes: Node[], { id, registers = [] }: LookupOptions): string | undefined {
  if (id === undefined) return undefined;
  const [[node, otherNode], [register, otherRegister]] = [nodes, registers];
  if (!node || !register || otherNode || otherRegister)
    throw new CorkboardError("invalid_input", "With `id`, name one node and one register.");
  if (id === "none") return void board.db.write(() => setRecordId(board, node.nodeId, register, null));
  const tidy = tidyId(REGISTERS[register], id);
  if (tidy) return tidy;
  throw new CorkboardError(
    "invalid_input",
    `"${oneLine(id, 80)}" is not an id of ${REGISTERS[register].title}. Copy one from \`triage registerQuestions\`.`,
  );
}

/** Asks registers about nodes. One register's failure is in its result, and does not stop the others. */
export async function lookUp(context: Context, nodes: Node[], given: LookupOptions): Promise<LookupResult> {
  const { board, settings } = context;
  const options = { ...given, id: checkedAnswer(board, nodes, given) };
  const result: LookupResult = { records: [], notes: [], usd: 0 };
  const names = RegisterName.options.filter((name) => !options.registers?.length || options.registers.includes(name));
  for (const [done, name] of names.entries()) {
    const register = REGISTERS[name];
    const obstacle = whyNotAsked(accountOf(register.provider, settings));
    if (obstacle && !options.registers?.length) {
      result.notes.push(`${register.title} was not asked. ${obstacle}`);
      continue;
    }
    for (const node of nodes.filter((each) => options.registers?.length || register.covers(each))) {
      context.onProgress?.({ step: "lookup", done, total: names.length, message: register.title });
      const reason =
        obstacle ??
        (node.private ? "It is private, so nothing about it is sent." : privacyRefusal(context, node.name)?.message);
      const outcome: Outcome = reason
        ? { status: "skipped", notes: [reason] }
        : await askAbout(context, node, name, options, result).catch((error: unknown) => {
            if (error instanceof Failure) return { status: "failed", notes: [`${error.kind}: ${error.message}`] };
            throw error;
          });
      result.records.push({
        nodeId: node.nodeId,
        register: name,
        added: 0,
        known: 0,
        held: 0,
        references: 0,
        notes: [],
        ...outcome,
      });
    }
  }
  const isSlow = names.includes("wikidata") && !settings.search.contact && !settings.providers.wikidata?.base_url;
  if (isSlow) result.notes.push("Wikidata allows 18 times as many requests once search.contact is set.");
  return result;
}
