import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { freePort } from "../../support/server.ts";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

/** A redis-server of our own that saves nothing, so that killing it loses all it held. */
export async function startRedis(dir: string, options: { port?: number; flags?: string[] } = {}) {
  const { port = await freePort(), flags = [] } = options;
  const child = spawn("redis-server", [
    "--bind",
    "127.0.0.1",
    "--port",
    `${port}`,
    "--save",
    "",
    "--dir",
    dir,
    ...flags,
  ]);
  const ended = once(child, "exit");
  let log = "";
  await new Promise<void>((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      log += chunk;
      if (log.includes("Ready to accept connections")) resolve();
    });
    ended.then(() => reject(new Error(`redis-server ended:\n${log}`)), reject);
  });
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    child,
    async kill() {
      child.kill("SIGKILL");
      await ended;
    },
  };
}
