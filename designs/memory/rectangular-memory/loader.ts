// Copies aligned blocks from the linear memory, a word in each cycle.
import { bit, cat, circuit, reg, type UInt, when } from '../../../dsl/index.js';
import { counter, delay, oneHot, stream, times } from '../../../lib/index.js';
import { scaled, split } from './map.js';
import type { Settings } from './options.js';

/** The address in the linear memory of a word of a row. */
export function linearAddress({ columns, pixelsPerWord, shapes }: Settings, row: UInt, word: UInt): UInt {
  return scaled(row, columns / pixelsPerWord)
    .add(word)
    .wrap(shapes.linearAddress.width);
}

export function loader(settings: Settings) {
  const { blockRows, blockColumns, rows, columns, pixelsPerWord, linearLatency, shapes } = settings;
  return circuit('Loader', { load: stream(shapes.position) }, ({ load }) => {
    const isBusy = reg(bit, { reset: 0 });
    const word = counter(blockColumns / pixelsPerWord, { enable: isBusy });
    const line = counter(blockRows, { enable: word.wraps });
    const tile = delay(split(settings, load.data).tile, 1, { enable: load.fire() });
    const isLegal = load.data.row.le(rows - 1).and(load.data.column.le(columns - 1));
    load.ready.set(isBusy.not().or(line.wraps));
    when(load.ready, () => isBusy.set(load.valid.and(isLegal)));

    const arriving = delay({ valid: isBusy, isLast: line.wraps }, linearLatency, { reset: 0 });
    const target = delay({ tile, line: line.value, word: word.value }, linearLatency);
    const wordSelect = oneHot(target.word).bits();
    const enables = oneHot(target.line)
      .bits()
      .map((isLine) =>
        times(blockColumns, (column) => arriving.valid.and(isLine).and(wordSelect[Math.floor(column / pixelsPerWord)])),
      );
    return {
      linear: {
        read: isBusy,
        address: linearAddress(settings, cat(tile.row, line.value), cat(tile.column, word.value)),
      },
      isWriting: arriving.valid,
      tile: target.tile,
      enables,
      done: delay(arriving.isLast, 1, { reset: 0 }),
      error: delay(load.fire().and(isLegal.not()), 1, { reset: 0 }),
    };
  });
}
