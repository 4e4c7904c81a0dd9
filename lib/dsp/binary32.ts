// IEEE 754 binary32 arithmetic. It rounds to nearest, ties to even. A subnormal operand counts as zero, and a result
// that is subnormal after rounding becomes zero; both keep their sign. Every NaN result is 0x7fc00000.
import { type Bit, bit, cat, circuit, lit, mux, type SInt, type UInt, uint } from '../../dsl/index.js';
import { leadingZeros } from '../bits.js';
import { delay } from '../delay.js';

/** The shape of a binary32 number: its 32 bits. */
export const binary32 = uint(32);
export type Binary32 = UInt<32>;

/** The cycles from operands to result, in the adder and in the multiplier. Each takes new operands every cycle. */
export const BINARY32_LATENCY = 3;

const BIAS = 127;
const QUIET_NAN = 0x7fc00000;
const INFINITY = 0x7f800000;

const scratch = new DataView(new ArrayBuffer(4));

/** The bits of the binary32 number nearest to `value`. */
export function toBinary32(value: number): number {
  scratch.setFloat32(0, value);
  return scratch.getUint32(0);
}

/** The number that 32 bits stand for. */
export function fromBinary32(bits: number): number {
  scratch.setUint32(0, bits);
  return scratch.getFloat32(0);
}

/** It costs one inverter. */
export function negateBinary32(value: Binary32): Binary32 {
  return value.xor(0x80000000);
}

function fieldsOf(value: Binary32) {
  const [exponent, fraction] = [value.slice(30, 23), value.slice(22, 0)];
  return {
    sign: value.bit(31),
    exponent,
    significand: cat(lit(bit, 1), fraction),
    isZero: exponent.eq(0),
    isInfinite: exponent.all().and(fraction.eq(0)),
    isNan: exponent.all().and(fraction.any()),
  };
}

interface Kind {
  readonly sign: Bit;
  readonly isZero: Bit;
  readonly isInfinite: Bit;
  readonly isNan: Bit;
}

/** `significand` has its leading one at the top, and at least two bits below the 24 that are kept. */
function roundAndPack({ sign, isZero, isInfinite, isNan }: Kind, exponent: SInt, significand: UInt): Binary32 {
  const dropped = significand.width - 24;
  const fraction: UInt = significand.shr(dropped).wrap(23);
  const isPastTie = significand.wrap(dropped - 1).any();
  // Just below the normal range, IEEE 754 has one bit less, so the largest fraction rounds up into that range.
  const reachesNormal = exponent.eq(0).and(fraction.all());
  const roundsUp = significand
    .bit(dropped - 1)
    .and(isPastTie.or(fraction.bit(0)))
    .or(reachesNormal);
  // A carry out of the fraction raises the exponent, if need be to that of infinity.
  const rounded: UInt = cat(exponent.wrap(8), fraction).addWrap(roundsUp);
  const vanishes = isZero.or(exponent.le(0).and(reachesNormal.not()));
  const finite = mux(vanishes, 0, mux(exponent.ge(255), INFINITY, rounded));
  return mux<UInt>(isNan, QUIET_NAN, cat(sign, mux(isInfinite, INFINITY, finite)));
}

/** `a + b`, in three stages: align; add and count zeros; normalise and round. */
export const binary32Adder = circuit('Binary32Adder', { a: binary32, b: binary32 }, ({ a, b }) => {
  const isBLarger = b.wrap(31).gt(a.wrap(31));
  const large = fieldsOf(mux(isBLarger, b, a));
  const small = fieldsOf(mux(isBLarger, a, b));
  const subtracts = large.sign.xor(small.sign);
  // Three more bits round correctly, if the lowest remembers all that was shifted out.
  const distance = large.exponent.subWrap(small.exponent).saturate(5);
  const shifted: UInt = mux(small.isZero, 0, small.significand).shl(27).shr(distance);
  const aligned = delay({
    large: large.significand.shl(3),
    small: cat(shifted.shr(25), shifted.wrap(25).any()),
    exponent: large.exponent,
    subtracts,
    sign: large.sign,
    zeroSign: large.sign.and(small.sign),
    isZero: large.isZero,
    isInfinite: large.isInfinite,
    isNan: large.isNan.or(small.isInfinite.and(subtracts)),
  });

  const addend: UInt = aligned.small.extend(28).xor(aligned.subtracts.repeat(28));
  const total: UInt = cat(aligned.large.extend(28), aligned.subtracts).addWrap(cat(addend, aligned.subtracts)).shr(1);
  const isZero = aligned.isZero.or(total.eq(0));
  const { isInfinite, isNan } = aligned;
  const added = delay({
    total,
    zeros: leadingZeros(total),
    exponent: aligned.exponent,
    kind: { sign: mux(isZero, aligned.zeroSign, aligned.sign), isZero, isInfinite, isNan },
  });

  const exponent = added.exponent.add(1).sub(added.zeros);
  return { sum: delay(roundAndPack(added.kind, exponent, added.total.shlWrap(added.zeros))) };
});

/** `a * b`, in three stages: take apart; multiply; normalise and round. Cost: one 24 by 24-bit multiplier. */
export const binary32Multiplier = circuit('Binary32Multiplier', { a: binary32, b: binary32 }, ({ a, b }) => {
  const [left, right] = [fieldsOf(a), fieldsOf(b)];
  const isZero = left.isZero.or(right.isZero);
  const isInfinite = left.isInfinite.or(right.isInfinite);
  const isNan = left.isNan.or(right.isNan).or(isZero.and(isInfinite));
  const operands = delay({
    left: left.significand,
    right: right.significand,
    exponent: left.exponent.add(right.exponent).sub(BIAS),
    kind: { sign: left.sign.xor(right.sign), isZero, isInfinite, isNan },
  });
  const multiplied = delay({
    exact: operands.left.mul(operands.right),
    exponent: operands.exponent,
    kind: operands.kind,
  });

  const reachesTwo = multiplied.exact.bit(47);
  const normalised = mux(reachesTwo, multiplied.exact, multiplied.exact.shlWrap(1));
  return { product: delay(roundAndPack(multiplied.kind, multiplied.exponent.add(reachesTwo.toSInt()), normalised)) };
});
