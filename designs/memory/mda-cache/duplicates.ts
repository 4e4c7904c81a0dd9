// The rule that keeps a cache of rows and columns coherent: a dirty word has no second copy.
import { type Bit, bitsFor, lit, mux, type UInt, uint } from '../../../dsl/index.js';
import { reduceTree } from '../../../lib/index.js';
import type { Line } from './port.js';

export interface LineEntry extends Line {
  readonly valid: Bit;
  /** A bit for each word. */
  readonly dirty: UInt;
}

/** What must happen to the lines of one set that cross `line`, before the words in `written` change or it is filled. */
export function resolveDuplicates(entries: readonly LineEntry[], line: Line, written: UInt, isMiss: Bit) {
  const ways = entries.map(({ valid, tile, column, index, dirty }, way) => {
    const crosses = valid.and(tile.eq(line.tile)).and(column.ne(line.column));
    const mustGo = crosses.and(written.bit(index));
    const mustBeSaved = mux(mustGo, dirty.any(), crosses.and(isMiss).and(dirty.bit(line.index)));
    return { way: lit(uint(bitsFor(entries.length)), way), index, mustGo, mustBeSaved };
  });
  return {
    mustGo: ways.map(({ mustGo }) => mustGo),
    /** Of the lines to write back, the one with the lowest index. */
    first: reduceTree(ways, (low, high) =>
      mux(high.mustBeSaved.and(low.mustBeSaved.not().or(high.index.lt(low.index))), high, low),
    ),
  };
}
