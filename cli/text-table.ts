// Reads a table of numbers from text, however a spreadsheet or a script saved it.
import { parse } from 'csv-parse/sync';
import type { InputTable } from '../designs/design.js';
import { GatewrightError } from '../dsl/index.js';

const DECIMAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const REAL = new RegExp(`^([+-]?${DECIMAL}|0x[\\da-f]+|0b[01]+)$`, 'i');
/** As MATLAB and NumPy print them: `1 - 2i`, `(1-2j)` or `2j`. */
const COMPLEX = new RegExp(String.raw`^\(?(?:([+-]?${DECIMAL})(?=[+-]))?([+-]?${DECIMAL})[ij]\)?$`, 'i');
const SPACED_IMAGINARY = new RegExp(String.raw`(?<=[\d.]) {0,4}([+-]) {0,4}(?=${DECIMAL}[ij])`, 'gi');
/** A spreadsheet's error, such as `#DIV/0!`, stands where a number should, and is no comment. */
const COMMENT = /(^\s*(%|\/\/|sep=)|(?<!#)#(?!N\/A|[A-Z/\d]+[!?]|#+[,;\t])).*/;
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
    .map((line, index) => ({
      number: index + 1,
      text: line.replace(COMMENT, '').replace(SPACED_IMAGINARY, '$1').trim(),
    }))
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

function numbersIn(cell: string, hasDecimalCommas: boolean): number[] {
  const text = (hasDecimalCommas ? cell.replaceAll(',', '.') : cell).replaceAll('\u2212', '-');
  if (REAL.test(text)) return [Number(text)];
  const [, re = '0', im] = COMPLEX.exec(text) ?? [];
  return im ? [Number(re), Number(im)] : [NaN];
}

export function parseTextTable(bytes: Uint8Array, path: string): InputTable {
  const text = decode(bytes);
  if (text.includes('\0')) throw new GatewrightError(`${path} is neither a WAV file nor text.`);
  const { lines: all, hasDecimalCommas } = linesOf(text, path);
  const firstRow = all.findIndex(({ cells }) => !HEADING.test(cells.find(Boolean) ?? ''));
  if (firstRow < 0) throw new GatewrightError(`${path} has no rows of numbers.`);
  const lines = all.slice(firstRow);
  // Titles may stand above the header, which is the last line of words that has a word for each column.
  const above = all.slice(0, firstRow).map(({ cells }) => cells);
  const columns = above.findLast((cells) => cells.length === lines[0].cells.length);
  const rows = lines.map(({ number, cells }) => {
    const reject = (why: string) => new GatewrightError(`${path}:${number}: row ${number} ${why}.`);
    if (columns && cells.length !== columns.length)
      throw reject(`has ${cells.length} values, but the header names ${columns.length}`);
    return cells.flatMap((cell) => {
      const values = numbersIn(cell, hasDecimalCommas);
      if (values.every(Number.isFinite)) return values;
      throw reject(cell ? `has ${JSON.stringify(cell.slice(0, 40))}, which is not a number` : 'has an empty value');
    });
  });
  return { rows, columns, placeOf: (row) => `${path}:${lines[row].number}`, sampleRate: undefined };
}
