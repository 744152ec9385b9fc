import { execFileSync, spawnSync } from "node:child_process";

const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import networkx"]).status === 0);

export const NO_NETWORKX = [python === undefined, "networkx is not installed (Debian: python3-networkx)"] as const;

/** Runs Python with `nx` and `given` at hand, and gives what it leaves in `result`. */
export function networkx(code: string, given: unknown) {
  const program = `import json, sys, networkx as nx\ngiven = json.load(sys.stdin)\n${code}\nprint(json.dumps(result))`;
  return JSON.parse(
    execFileSync(python ?? "", ["-X", "utf8", "-c", program], { input: JSON.stringify(given), encoding: "utf8" }),
  );
}
