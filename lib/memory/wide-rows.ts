// Banks whose rows hold several words, so that lanes which want the same row are served together.
import { type Bit, bitsFor, cat, select, singlePortMemory, toBits, type UInt, shapeOf } from '../../dsl/index.js';
import { times } from '../arrays.js';
import { priorityEncode } from '../bits.js';
import type { Place } from './address-map.js';

/** What a bank is asked in one cycle. `used` and `data` have an entry for each word of the row. */
export interface RowAccess {
  readonly row: UInt;
  readonly used: Bit[];
  readonly data: UInt[];
}

/** A word's position among the words of one row of every bank. */
export function slotOf({ bank, offset }: Omit<Place, 'row'>): UInt {
  return offset ? cat(bank, offset) : bank;
}

/** Each bank takes the row of its lowest pending lane. `served` marks the pending lanes that lie in those rows. */
export function chooseRows(banks: number, places: readonly Place[], pending: readonly Bit[]) {
  const rows = times(banks, (bank) => {
    const asking = places.map((place, lane) => pending[lane].and(place.bank.eq(bank)));
    return select(
      priorityEncode(toBits(asking)).index,
      places.map(({ row }) => row),
    );
  });
  return { rows, served: places.map(({ bank, row }, lane) => pending[lane].and(row.eq(select(bank, rows)))) };
}

/** For each of `count` slots, the highest served lane that lies in it, so that of two stores the later one stays. */
export function slotOwners(count: number, slots: readonly UInt[], served: readonly Bit[]) {
  const padding = 2 ** bitsFor(slots.length) - slots.length;
  return times(count, (slot) => {
    const asking = slots.map((each, lane) => served[lane].and(each.eq(slot)));
    const { index, valid } = priorityEncode(toBits(asking.reverse()).shl(padding));
    return { isUsed: valid, lane: index.not() as UInt };
  });
}

/** A single-port RAM with a write enable for each word of a row. It reads a whole row, which comes a cycle later. */
export function rowMemory(rows: number, write: Bit, { row, used, data }: RowAccess): UInt[] {
  const words = singlePortMemory(shapeOf(data), rows);
  return words.access({ address: row, enable: toBits(used).any(), write, data, mask: used });
}
