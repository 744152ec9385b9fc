import type { Host } from "../../src/operations/operation.ts";
import { runOperation } from "../../src/operations/run.ts";
import { OPERATIONS } from "../../src/operations/table.ts";

/** Runs an operation in this process, as a host would, and checks the result against its declared output. */
export async function operate(dir: string, name: string, input: object = {}, host: Partial<Host> = {}) {
  const operation = OPERATIONS.find((candidate) => candidate.name === name);
  if (!operation) throw new Error(`no operation "${name}"`);
  const outcome = await runOperation(operation, input, { caller: "person", cwd: dir, ...host });
  const output = JSON.parse(JSON.stringify(outcome.output));
  operation.output.parse(output);
  return { ...outcome, output };
}
