// Combinational functions of a word's bits. Each is a tree, log2(width) deep.
import { type Bit, bitsFor, cat, fromBits, lit, mux, refuse, toBits, type UInt, uint, vec } from '../dsl/index.js';
import { reduceTree, times } from './arrays.js';
import { rotateLanes } from './lanes.js';

/** The bits in the opposite order. It costs nothing. */
export function reverseBits<W>(value: UInt<W>): UInt<W> {
  return toBits(value.bits().reverse());
}

/** The word cut into digits of `width` bits, lowest first. It costs nothing. */
export function digitsOf(value: UInt, width: number): UInt[] {
  if (value.width % width !== 0) refuse(`${value.width} bits do not divide into digits of ${width}.`);
  return fromBits(vec(uint(width), value.width / width), value);
}

/** The number of bits that are set. Cost: width - 1 small adders. */
export function popCount(value: UInt): UInt {
  if (value.width === 0) return value;
  return reduceTree<UInt>(value.bits(), (low, high) => low.add(high)).wrap(bitsFor(value.width + 1));
}

/** The index of the lowest bit that is set, and whether there is one; 0 if not. Cost: width - 1 small multiplexers. */
export function priorityEncode(requests: UInt): { index: UInt; valid: Bit } {
  const shape = uint(bitsFor(requests.width));
  if (requests.width === 0) return { index: lit(shape, 0), valid: requests.any() };
  const { index, valid } = reduceTree(
    requests.bits().map((isSet, position) => ({ index: lit(shape, position), valid: isSet })),
    (low, high) => ({
      index: mux(low.valid.or(high.valid.not()), low.index, high.index),
      valid: low.valid.or(high.valid),
    }),
  );
  return { index, valid };
}

/** The number of zeros below the lowest set bit; the width if none is set. Cost: a priority encoder. */
export function trailingZeros(value: UInt): UInt {
  return priorityEncode(cat(lit(uint(1), 1), value)).index;
}

/** The number of zeros above the highest set bit; the width if none is set. Cost: a priority encoder. */
export function leadingZeros(value: UInt): UInt {
  return trailingZeros(reverseBits(value));
}

/** `width` bits, with only bit `index` set; none if it is out of range. Cost: `width` comparators. */
export function oneHot(index: UInt, width = 2 ** index.width): UInt {
  return toBits(times(width, (position) => (position < 2 ** index.width ? index.eq(position) : lit(uint(1), 0))));
}

function rotate(value: UInt, amount: UInt | number, direction: 'up' | 'down'): UInt {
  const by = typeof amount === 'number' ? lit(uint(32), amount) : amount;
  return value.width === 0 ? value : toBits(rotateLanes(value.bits(), by, direction));
}

/** Rotates toward the high end, modulo the width. Cost: `width` multiplexers per bit of a signal `amount`. */
export function rotateLeft<W>(value: UInt<W>, amount: UInt | number): UInt<W> {
  return rotate(value, amount, 'up');
}

/** Rotates toward the low end, modulo the width. Cost: `width` multiplexers per bit of a signal `amount`. */
export function rotateRight<W>(value: UInt<W>, amount: UInt | number): UInt<W> {
  return rotate(value, amount, 'down');
}

/**
 * One shifter for all three shifts, as in a processor: left unless `right`, and with `arithmetic` a right shift copies
 * the top bit. Cost: one right shifter and two rows of multiplexers.
 */
export function barrelShift<W>(
  value: UInt<W>,
  amount: UInt,
  { right, arithmetic }: { right: Bit; arithmetic: Bit },
): UInt<W> {
  const fill = right.and(arithmetic).and(value.part(Math.max(0, value.width - 1), 1));
  const entering: UInt = mux<UInt>(right, value, reverseBits(value));
  const shifted: UInt = cat(fill, entering).asSInt().shr(amount).asUInt().wrap(value.width);
  return mux(right, shifted, reverseBits(shifted));
}

/** The reflected Gray code, in which neighbouring values differ in one bit. Cost: width - 1 gates. */
export function toGray<W>(value: UInt<W>): UInt<W> {
  const word: UInt = value;
  return word.xor(word.shr(1).extend(word.width));
}

/** The inverse of `toGray`. Cost: one parity tree per bit. */
export function fromGray<W>(code: UInt<W>): UInt<W> {
  const word: UInt = code;
  return toBits(times(word.width, (position) => word.shr(position).parity()));
}
