import { searchSources } from "../../board/full-text.ts";
import { Failure } from "../failure.ts";
import type { Provider } from "../provider.ts";

/** The text that the board already holds. */
export const local: Provider = {
  name: "local",
  tier: "free",
  specialist: true,
  local: true,
  search: {
    filters: [],
    maxCount: 100,
    async run({ query, count }, { board, includePrivate }) {
      if (!board) throw new Failure("bad_request", "It searches a board's own sources, and there is no board here.");
      const options = { limit: count, includePrivate };
      const withAll = searchSources(board, query, options);
      const matches = withAll.length > 0 ? withAll : searchSources(board, query, { ...options, anyTerm: true });
      return { hits: matches.map(({ url, title, snippet }) => ({ url, title, snippet })) };
    },
  },
};
