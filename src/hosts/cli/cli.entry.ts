#!/usr/bin/env node
import module from "node:module";
import { limitHeapGrowth } from "./heap.ts";

// Compiling takes much of a short command's time. The cache (absent in Node 20) covers only later imports.
module.enableCompileCache?.();
limitHeapGrowth();
await import("./main.ts");
