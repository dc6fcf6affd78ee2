// The least that storing a dataset can cost: parse each line, and insert it.
const { readFileSync } = require("node:fs");
const Database = require("better-sqlite3");

const [dataset, store] = process.argv.slice(2);
const database = new Database(store);
database.pragma("journal_mode = WAL");
database.exec("CREATE TABLE rows (id INTEGER PRIMARY KEY, data TEXT)");
const insert = database.prepare("INSERT INTO rows VALUES (?, ?)");
database.transaction(() => {
  for (const line of readFileSync(dataset, "utf8").trimEnd().split("\n")) {
    const row = JSON.parse(line);
    insert.run(row.id, JSON.stringify(row));
  }
})();
database.close();
