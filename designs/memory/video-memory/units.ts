// The paper's blocks, each a circuit of its own so that it can be tested and costed alone.
import { bitsFor, circuit, fromBits, toBits, type UInt, uint, vec } from '../../../dsl/index.js';
import { reduceTree, times } from '../../../lib/index.js';
import { bankAt, laneOffsets } from './map.js';
import { MODE } from './mode.js';

export const OPERANDS = { base: uint(16), x: uint(16), y: uint(16), mode: uint(16) };

/** Each lane's bank and row, and whether its byte lies inside the array's row and the memory. */
export function effectiveAddressUnit({ banks, rowWidth }: { banks: number; rowWidth: number }) {
  const bits = bitsFor(banks);
  return circuit('EffectiveAddressUnit', OPERANDS, ({ base, x, y, mode: word }) => {
    const mode = fromBits(MODE, word);
    // Sums are in words. Saturating each term keeps the adders narrow, and an overflow still shows.
    const inWords = (bytes: UInt) => bytes.shr(bits).saturate(rowWidth + 1);
    const firstRow = inWords(base).add(inWords(y.shl(mode.pitchBits)));
    const lanes = laneOffsets(banks, mode).map((offset) => {
      const position = { x: x.add(offset.x), y: y.wrap(2 * bits).addWrap(offset.y.wrap(2 * bits)) };
      const row = firstRow.add(inWords(offset.y.shl(mode.pitchBits))).add(inWords(position.x));
      const isInside = row.fits(rowWidth).and(position.x.shr(mode.pitchBits).eq(0));
      return { bank: bankAt(banks, mode, position), row: row.wrap(rowWidth), isInside };
    });
    const isMalformed = base.wrap(bits).any().or(mode.pitchBits.lt(bits)).or(mode.reserved.any());
    return { lanes, isMalformed, isWide: mode.isWide, splitsElement: mode.isWide.and(x.bit(0)) };
  });
}

/** Inverts the lanes' bank numbers: slice c finds the lane that wants bank c. With a conflict, some slice finds none. */
export function permutationControlUnit(banks: number) {
  const number = uint(bitsFor(banks));
  return circuit('PermutationControlUnit', { bankOfLane: vec(number, banks) }, ({ bankOfLane }) => {
    const slices = times(banks, (bank) => bankOfLane.map((wanted) => wanted.eq(bank)));
    const encode = (matches: UInt[]) =>
      reduceTree(
        matches.map((match, lane) => match.repeat(number.width).and(lane)),
        (low, high) => low.or(high),
      );
    return {
      laneOfBank: slices.map(encode),
      isPermutation: toBits(slices.map((matches) => toBits(matches).any())).all(),
    };
  });
}
