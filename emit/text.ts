import { checkKeys, drawWaves } from '../dsl/backend.js';
import type { Trace } from '../sim/trace.js';
import { rowsOf, tabulate, WAVE_OPTIONS, type WaveOptions } from './wave-table.js';

/** The trace as lines of text, to be read in a terminal or kept in an inline snapshot. */
export function toText(trace: Trace, options: WaveOptions = {}): string {
  checkKeys('toText', options, WAVE_OPTIONS);
  const { columns, clockRows, lanes } = tabulate(trace, options);
  const titles = columns.map(({ cycle, isGap }) => (isGap ? '…' : String(cycle ?? '')));
  return drawWaves(
    'cycle',
    titles,
    [...clockRows, ...rowsOf(lanes)].map((row) => ({ ...row, name: row.label })),
  );
}
