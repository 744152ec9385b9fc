// Preloaded into a process: counts its statements and file writes, and sends it SIGKILL just before number DIE_AT.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import Sqlite from "better-sqlite3";

let effects = 0;
function counted(owner, name) {
  const original = owner[name];
  owner[name] = function (...args) {
    if (++effects === Number(process.env.DIE_AT)) process.kill(process.pid, "SIGKILL");
    return original.apply(this, args);
  };
}

counted(Object.getPrototypeOf(new Sqlite(":memory:").prepare("SELECT 1")), "run");
counted(Sqlite.prototype, "exec");
counted(fs, "writeFileSync");
counted(fs, "renameSync");
syncBuiltinESMExports();
process.on("exit", () => console.error(`effects: ${effects}`));
