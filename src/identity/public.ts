export { nodesMissingAliases } from "../board/identity/aliases.ts";
export { unpromotedCandidates } from "../board/identity/candidate-queue.ts";
export { promoteCandidate } from "../board/identity/promote.ts";
export { resolveAliases } from "./aliases/resolve.ts";
