#!/usr/bin/env node
import module from "node:module";

// Compiling is a good part of a short command's time. The cache, which Node 20 lacks, covers only later imports.
module.enableCompileCache?.();
await import("./main.ts");
