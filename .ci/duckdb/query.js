// @ts-check
// Runs a JSON array of SQL scripts from standard input in one in-memory DuckDB,
// and prints the rows of each as a JSON array.
import { json } from "node:stream/consumers";
import { DuckDBInstance } from "@duckdb/node-api";

const scripts = /** @type {string[]} */ (await json(process.stdin));
const connection = await (await DuckDBInstance.create()).connect();
/** @type {object[][]} */
const results = [];
for (const script of scripts) {
  results.push((await connection.runAndReadAll(script)).getRowObjectsJson());
}
console.log(JSON.stringify(results));
