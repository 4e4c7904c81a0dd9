// Puts an input file's columns in the order that a design reads them, where its header names them.
import { GatewrightError } from '../dsl/index.js';
import type { InputTable } from './design.js';

const POSITION = /^(t|time|timestamp|n|index|idx|row|frame|bin)?$/;

/**
 * The rows, without any time or index column. `parts` has a pattern for each column's name; columns that it does not
 * name stay in the file's order.
 */
export function rowsInOrder({ rows, columns }: InputTable, parts: readonly RegExp[]): readonly (readonly number[])[] {
  if (!columns) return rows;
  // A unit may follow the name, as in `Time (s)`.
  const names = columns.map((name) => name.toLowerCase().replace(/[\s_]*[([].*/, ''));
  const kept = names.flatMap((name, column) => (POSITION.test(name) ? [] : column));
  if (kept.length === 0) throw new GatewrightError(`the input has no column of samples, only ${columns.join(', ')}.`);
  const partOf = kept.map((column) => parts.findIndex((pattern) => pattern.test(names[column])));
  const isNamed = partOf.every((part, index) => part >= 0 && partOf.indexOf(part) === index);
  return rows.map((row) => {
    // A complex number in one cell has become two values, so the last column may run on.
    const values = [...kept.map((column) => row[column]), ...row.slice(columns.length)];
    if (!isNamed || row.length > columns.length) return values;
    return Array.from({ length: Math.max(...partOf) + 1 }, (_, part) => values[partOf.indexOf(part)] ?? 0);
  });
}
