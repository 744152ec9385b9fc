import type { Reporter, TestModule } from "vitest/node";

/** In CI everything that a test needs is installed, so a skipped test fails the run. */
export default class NoSkips implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const count = (state) => modules.flatMap((module) => [...module.children.allTests(state)]);
    const skipped = count("skipped");
    for (const test of skipped) console.error(`Skipped: ${test.module.relativeModuleId} > ${test.fullName}`);
    console.log(`${count("passed").length} passed, ${count("failed").length} failed, ${skipped.length} skipped`);
    if (skipped.length > 0) process.exitCode = 1;
  }
}
