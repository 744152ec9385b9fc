/**
 * Triggers that keep the row `name` of `tallies` equal to the number of rows of `table` that meet `condition`, so that
 * counting a queue costs the same on any board. In the condition, `row.` stands for the row. Migrations use this: its
 * output must never change.
 */
export function counter(name: string, table: string, condition = "1"): string {
  const met = (row: string): string => `coalesce(${condition.replaceAll("row.", `${row}.`)}, 0)`;
  const add = (amount: string): string => `BEGIN UPDATE tallies SET n = n + ${amount} WHERE name = '${name}'; END;`;
  const columns = [...new Set(condition.match(/(?<=row\.)\w+/g))].join(", ");
  const onUpdate = `CREATE TRIGGER tally_${name}_update AFTER UPDATE OF ${columns} ON ${table}
    WHEN ${met("new")} <> ${met("old")} ${add(`${met("new")} - ${met("old")}`)}`;
  return `
    INSERT INTO tallies (name, n) SELECT '${name}', count(*) FROM ${table} WHERE ${met(table)};
    CREATE TRIGGER tally_${name}_insert AFTER INSERT ON ${table} WHEN ${met("new")} ${add("1")}
    CREATE TRIGGER tally_${name}_delete AFTER DELETE ON ${table} WHEN ${met("old")} ${add("-1")}
    ${columns ? onUpdate : ""}`;
}
