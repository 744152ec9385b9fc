export { nodesMissingAliases } from "../board/identity/aliases.ts";
export { promoteCandidate, rejectCandidates } from "../board/identity/candidates/decide.ts";
export { unpromotedCandidates } from "../board/identity/candidates/queue.ts";
export { markDistinct, possibleDuplicates } from "../board/identity/duplicates.ts";
export { mergeNodes, unmergeNode } from "../board/identity/merge/merge.ts";
export { compareNames } from "../text/names/compare.ts";
export type { NameComparison } from "../text/names/verdict.ts";
export { resolveAliases } from "./aliases/resolve.ts";
