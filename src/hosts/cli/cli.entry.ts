#!/usr/bin/env node
import module from "node:module";

// Compiling takes much of a short command's time. The cache (absent in Node 20) covers only later imports.
module.enableCompileCache?.();
await import("./main.ts");
