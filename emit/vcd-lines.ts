// Writes the changes of a run of narrow signals with code made for just those. It is three times as fast as a loop.
import { BINARY_OCTETS, type LineEnd } from './ascii-buffer.js';

/** A signal of one word, whose index in a sample is `low`. */
export interface NarrowSignal extends LineEnd {
  readonly width: number;
  readonly low: number;
}

/** Writes a line from `at` for each signal that differs from `latest`, updates that, and gives the next free place. */
export type LinesWriter = (at: number, words: Int32Array) => number;

/** The source is made of numbers alone, so no name can become code. */
function sourceFor({ width, low, end, endLength }: NarrowSignal): string {
  const halves = [...new Int32Array(Float64Array.of(end).buffer)].slice(0, Math.ceil(endLength / 4));
  const endAt = (offset: number) =>
    halves.map((half, index) => `view.setInt32(at + ${offset + 4 * index}, ${half}, true);`).join('');
  // Whether one bit changes is hard to predict, so its line is always written, and kept only if so.
  if (width === 1) {
    return `word = words[${low}]; view.setUint8(at, 0x30 + word); ${endAt(1)}
      at = (at + (${1 + endLength} & -(word ^ latest[${low}]))) | 0; latest[${low}] = word;`;
  }
  const octets = Array.from(
    { length: Math.ceil(width / 8) },
    (_, octet) => `view.setFloat64(at + ${1 + 8 * octet}, octets[(word << ${32 - width + 8 * octet}) >>> 24], true);`,
  );
  return `word = words[${low}];
    if (word !== latest[${low}]) {
      latest[${low}] = word; view.setUint8(at, 0x62); ${octets.join('')} ${endAt(1 + width)}
      at = (at + ${1 + width + endLength}) | 0;
    }`;
}

let writersMade = 0;

/** Undefined where a web page's security policy forbids generated code. */
export function linesWriterFor(
  signals: readonly NarrowSignal[],
  view: DataView,
  latest: Int32Array,
): LinesWriter | undefined {
  // The runtime treats the arrays as constants only in a function whose source no other has.
  const source = `/* ${writersMade++} */ return (at, words) => { let word; ${signals.map(sourceFor).join('\n')} return at; };`;
  try {
    return new Function('octets', 'view', 'latest', source)(BINARY_OCTETS, view, latest);
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
