// Fragments of SQL about a row of `statements` called `s`, whose source is `f`.

export const REVIEW_STATE = `coalesce(
  (SELECT state FROM reviews WHERE statement_id = s.statement_id ORDER BY review_id DESC LIMIT 1), 'unreviewed')`;

/** What a second reading held against it. Rejecting it, or accepting it afterwards, ends the doubt. */
export const DOUBT = `(SELECT doubt FROM statement_checks k WHERE statement_id = s.statement_id AND doubt IS NOT NULL
  AND NOT coalesce((SELECT state = 'rejected' OR state = 'accepted' AND reviewed_at >= k.checked_at
    FROM reviews WHERE statement_id = s.statement_id ORDER BY review_id DESC LIMIT 1), 0))`;

/**
 * The first in this order speaks for its memo. It does not depend on the order of arrival, and a private source never
 * speaks for a public memo.
 */
export const BEST_FIRST = `f.private IS 1, ${REVIEW_STATE} <> 'accepted', ${DOUBT} IS NOT NULL, s.fodder_id IS NULL,
  s.rank DESC, (SELECT count(*) FROM json_each(s.meta)) DESC, s.meta, s.made_by, s.fodder_id, s.statement_id`;
