// Takes the board in the working folder through a made-up next format, which rebuilds a table, and back to today's.
import { migrate } from "../../src/board/format/migrate.ts";
import { MIGRATIONS } from "../../src/board/format/migrations.ts";
import { Database } from "../../src/board/sqlite.ts";

const NEXT_FORMAT = [
  "CREATE TABLE quotes_aside AS SELECT * FROM quotes",
  "DELETE FROM quotes",
  "INSERT INTO quotes SELECT * FROM quotes_aside",
  "DROP TABLE quotes_aside",
];

const db = new Database("corkboard.db");
// One statement a step, so that a kill can fall between them. The last undoes the change of number, as only a test may.
const exec = db.exec.bind(db);
db.exec = (sql) => exec(sql.replace(/user_version = \d+/, `user_version = ${MIGRATIONS.length}`));
migrate(db, [...MIGRATIONS, ...NEXT_FORMAT]);
db.close();
