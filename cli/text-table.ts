// Reads a table of numbers from text, however a spreadsheet or a script saved it.
import { parse } from 'csv-parse/sync';
import type { InputTable } from '../designs/design.js';
import { GatewrightError } from '../dsl/index.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const PREFIXED = /^0(x[\da-f]+|b[01]+)$/i;
/** A header names its columns; anything else that is not a number is a mistake. */
const HEADING = /^(?!(nan|inf|infinity)$)[\p{L}_]/iu;

function decode(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  // Numbers are ASCII in every legacy code page, so only a header or a comment can be garbled.
  return new TextDecoder().decode(bytes);
}

interface Line {
  readonly number: number;
  readonly cells: string[];
}

function linesOf(text: string, path: string): { lines: Line[]; hasDecimalCommas: boolean } {
  const kept = text
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ number: index + 1, text: line.replace(/(^\s*(%|\/\/|sep=)|#).*/i, '').trim() }))
    .filter((line) => line.text);
  const delimiter = [';', '\t', ','].find((mark) => kept.some((line) => line.text.includes(mark)));
  const split = ({ number, text: row }: (typeof kept)[number]): string[] => {
    if (!row.includes('"')) return row.split(delimiter ?? /\s+/);
    try {
      return parse(row, { delimiter: delimiter ?? ' ', trim: delimiter !== undefined && delimiter !== '\t' })[0];
    } catch {
      throw new GatewrightError(`${path}:${number}: row ${number} has a quote that does not close.`);
    }
  };
  const lines = kept.map((line) => {
    const cells = split(line).map((cell) => cell.trim());
    while (cells.at(-1) === '') cells.pop();
    return { number: line.number, cells };
  });
  return { lines: lines.filter(({ cells }) => cells.length > 0), hasDecimalCommas: delimiter !== ',' };
}

export function parseTextTable(bytes: Uint8Array, path: string): InputTable {
  const text = decode(bytes);
  if (text.includes('\0')) throw new GatewrightError(`${path} is neither a WAV file nor text.`);
  const { lines, hasDecimalCommas } = linesOf(text, path);
  const columns = lines[0]?.cells.every((cell) => HEADING.test(cell)) ? lines.shift()?.cells : undefined;
  if (lines.length === 0) throw new GatewrightError(`${path} has no rows of numbers.`);
  const rows = lines.map(({ number, cells }) => {
    const reject = (why: string) => new GatewrightError(`${path}:${number}: row ${number} ${why}.`);
    if (columns && cells.length !== columns.length)
      throw reject(`has ${cells.length} values, but the header names ${columns.length}`);
    return cells.map((cell) => {
      const written = (hasDecimalCommas ? cell.replace(',', '.') : cell).replace('\u2212', '-');
      const value = NUMBER.test(written) || PREFIXED.test(written) ? Number(written) : NaN;
      if (!Number.isFinite(value))
        throw reject(cell ? `has ${JSON.stringify(cell.slice(0, 40))}, which is not a number` : 'has an empty value');
      return value;
    });
  });
  return { rows, columns, placeOf: (row) => `${path}:${lines[row].number}`, sampleRate: undefined };
}
