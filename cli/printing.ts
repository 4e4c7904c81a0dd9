// How results and summaries look.
import { times } from '../lib/index.js';
import { endProgress } from './progress.js';

const BLOCK_ROWS = 4096;

export function alignedTable(rows: readonly (readonly (string | number)[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, column) => String(cell).padEnd(widths[column]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

export function csv(rows: readonly (readonly (string | number | bigint)[])[]): string {
  const quoted = (cell: unknown) =>
    typeof cell === 'string' && /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  // In blocks, because millions of short strings take several times the memory of their text.
  const blockOf = (index: number) => rows.slice(index * BLOCK_ROWS, (index + 1) * BLOCK_ROWS);
  const textOf = (block: typeof rows) => block.map((row) => `${row.map(quoted).join(',')}\n`).join('');
  return times(Math.ceil(rows.length / BLOCK_ROWS), (index) => textOf(blockOf(index))).join('');
}

export function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function note(lines: readonly string[]): void {
  endProgress();
  for (const line of lines) console.error(line);
}
