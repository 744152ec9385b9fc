import { existsSync, readFileSync } from "node:fs";

const MS_PER_TICK = 10;

export interface Cost {
  cpuMs: number;
  wallMs: number;
}

/** Of this process with its threads and, on Linux, of the children that have ended. */
function cpuSoFar(): number {
  const { user, system } = process.cpuUsage();
  const stat = existsSync("/proc/self/stat") ? readFileSync("/proc/self/stat", "utf8") : "";
  const [childUser = 0, childSystem = 0] = stat.slice(stat.lastIndexOf(")")).split(" ").slice(14, 16).map(Number);
  return (user + system) / 1000 + (childUser + childSystem) * MS_PER_TICK;
}

export async function costOf(work: () => unknown): Promise<Cost> {
  const [cpu, wall] = [cpuSoFar(), performance.now()];
  await work();
  return { cpuMs: cpuSoFar() - cpu, wallMs: performance.now() - wall };
}
