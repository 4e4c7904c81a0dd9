import fc from 'fast-check';
import {
  bit,
  cat,
  circuit,
  enumeration,
  equals,
  fixed,
  fromBits,
  lit,
  select,
  sint,
  toBits,
  uint,
  vec,
} from 'gatewright';
import { arbitraryOf } from 'gatewright/fast-check';
import { evaluate, evaluator, simulate } from 'gatewright/sim';
import { describe, expect, test } from 'vitest';

const widths = fc.oneof(fc.integer({ min: 0, max: 9 }), fc.constantFrom(31, 32, 33, 53, 54, 63, 64, 65, 128));
const floorDivide = (a, b) => (a - (((a % b) + b) % b)) / b;
const popCount = (a) => [...a.toString(2)].filter((digit) => digit === '1').length;

/** Each operation on whole numbers of any size. `wrap` reduces to the first operand's range. */
const ORACLES = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? 0n : a / b),
  rem: (a, b) => (b === 0n ? a : a % b),
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  neg: (a) => -a,
  abs: (a) => (a < 0n ? -a : a),
  toSInt: (a) => a,
  any: (a) => a !== 0n,
};

describe.each([
  ['uint', uint],
  ['sint', sint],
])('%s', (kind, shape) => {
  const wrap = (width, value) => (kind === 'uint' ? BigInt.asUintN(width, value) : BigInt.asIntN(width, value));
  const clamp = (width, value) => {
    const [least, most] =
      kind === 'uint' || width === 0
        ? [0n, 2n ** BigInt(width) - 1n]
        : [-(2n ** BigInt(width - 1)), 2n ** BigInt(width - 1) - 1n];
    return value < least ? least : value > most ? most : value;
  };
  const values = (width, seed) => [
    0n,
    clamp(width, -1n),
    clamp(width, -(2n ** 200n)),
    clamp(width, 2n ** 200n),
    ...fc.sample(arbitraryOf(shape(width)), { numRuns: 4, seed }).map(BigInt),
  ];

  test('exact operations equal arithmetic on whole numbers', () => {
    const holds = (first, second, seed) => {
      const run = evaluator(
        (a, b) => Object.keys(ORACLES).map((method) => a[method](b)),
        [shape(first), shape(second)],
      );
      for (const a of values(first, seed)) {
        for (const b of values(second, seed + 1))
          expect(run(a, b).map(BigInt)).toEqual(Object.values(ORACLES).map((oracle) => BigInt(oracle(a, b))));
      }
    };
    fc.assert(fc.property(widths, widths, fc.nat(), holds));
  });

  test('wrapping, saturating, shifting and bitwise operations', () => {
    const holds = (width, other, seed) => {
      const logic = (a, b, by) => [
        a.addWrap(b),
        a.subWrap(b),
        a.and(b),
        a.or(b),
        a.xor(b),
        a.not(),
        a.wrap(other),
        a.saturate(other),
        a.fits(other),
        a.shl(other),
        a.shr(other),
        a.shl(by),
        a.shlWrap(by),
        a.shr(by),
        a.bit(by),
        a.part(by, 3),
        a.parity(),
        a.all(),
      ];
      const run = evaluator(logic, [shape(width), shape(width), uint(7)]);
      const [n, bits] = [BigInt(other), (value) => BigInt.asUintN(width, value)];
      for (const a of values(width, seed)) {
        values(width, seed + 1).forEach((b, index) => {
          const by = BigInt([0, 1, 5, 31, 63, 64, 65, 127][index]);
          const wanted = [
            wrap(width, a + b),
            wrap(width, a - b),
            a & b,
            a | b,
            a ^ b,
            wrap(width, ~a),
            wrap(other, a),
            clamp(other, a),
            clamp(other, a) === a,
            a << n,
            a >> n,
            a << by,
            wrap(width, a << by),
            a >> by,
            (bits(a) >> by) & 1n,
            (bits(a) >> by) & 7n,
            popCount(bits(a)) % 2,
            bits(~a) === 0n,
          ];
          expect(run(a, b, by).map(BigInt)).toEqual(wanted.map(BigInt));
        });
      }
    };
    fc.assert(fc.property(widths, widths, fc.nat(), holds));
  });

  test('every rounding mode, on every value of up to 5 bits', () => {
    const nearest = (tieGoesUp) => (a, unit) => {
      const [floor, twice] = [floorDivide(a, unit), 2n * (a - floorDivide(a, unit) * unit)];
      return twice > unit || (twice === unit && tieGoesUp(floor)) ? floor + 1n : floor;
    };
    const modes = {
      floor: floorDivide,
      ceil: (a, unit) => -floorDivide(-a, unit),
      towardZero: (a, unit) => a / unit,
      halfUp: nearest(() => true),
      halfAway: nearest((floor) => floor >= 0n),
      halfEven: nearest((floor) => floor % 2n !== 0n),
    };
    const cases = Object.keys(modes).flatMap((mode) => [0, 1, 2, 4, 5, 6].map((bits) => [mode, bits]));
    for (const width of [0, 1, 2, 5]) {
      const run = evaluator((a) => cases.map(([mode, bits]) => a.round(bits, mode)), [shape(width)]);
      for (let code = 0n; code < 2 ** width; code++) {
        const a = wrap(width, code);
        expect(run(a).map(BigInt)).toEqual(cases.map(([mode, bits]) => modes[mode](a, 2n ** BigInt(bits))));
      }
    }
  });
});

test('constants fold to what the hardware computes', () => {
  const logic = (a, b) => Object.keys(ORACLES).map((method) => a[method](b));
  const folded = circuit('Folded', {}, () => ({ results: logic(lit(sint(8), -100), lit(sint(4), 7)) }));
  expect(simulate(folded).outputs.results).toEqual(evaluate(logic, [sint(8), sint(4)], [-100, 7]));
});

test('fixed point aligns its points, and converts with rounding and saturation', () => {
  const logic = (a, b) => ({
    sum: a.add(b),
    difference: a.sub(b),
    product: a.mul(b),
    negated: a.neg(),
    less: a.lt(b),
    plus: a.add(0.25),
    narrow: a.convert(fixed(4, 1)),
    floored: a.convert(fixed(4, 1), { rounding: 'floor', overflow: 'wrap' }),
  });
  const run = evaluator(logic, [fixed(8, 4), fixed(6, 1)]);
  expect(run(-1.25, 2.5)).toEqual({
    sum: 1.25,
    difference: -3.75,
    product: -3.125,
    negated: 1.25,
    less: 1,
    plus: -1,
    narrow: -1,
    floored: -1.5,
  });
  expect(run(7.9375, -16)).toMatchObject({ product: -127, less: 0, narrow: 3.5, floored: -0.5 });
});

test('any shape goes to bits and back, first field lowest', () => {
  const shape = {
    flag: bit,
    pair: vec(sint(3), 2),
    mode: enumeration('Mode', ['A', 'B', 'C']),
    gain: fixed(4, 2),
    none: uint(0),
  };
  const run = evaluator(
    (value) => ({
      bits: toBits(value),
      back: fromBits(shape, toBits(value)),
      same: equals(value, fromBits(shape, toBits(value))),
    }),
    [shape],
  );
  expect(run({ flag: 1, pair: [-1, 2], mode: 'C', gain: -2, none: 0 }).bits).toBe(0b1000_10_010_111_1);
  fc.assert(
    fc.property(arbitraryOf(shape), (value) => void expect(run(value)).toMatchObject({ back: value, same: 1 })),
  );
});

test('cat puts its first part highest; slices, parts, patterns and repeats', () => {
  const logic = (a, b, at) => [
    cat(a, b),
    a.slice(5, 2),
    a.withPart(at, b),
    a.is('1010_----', 3),
    a.is('0-------'),
    b.repeat(3),
  ];
  expect(evaluate(logic, [uint(8), uint(4), uint(3)], [0xa5, 0x6, 6])).toEqual([0xa56, 0b1001, 0xa5, 1, 0, 0x666]);
  expect(evaluate(logic, [uint(8), uint(4), uint(3)], [0x03, 0xf, 2])[2]).toBe(0x3f);
});

test('a select past its last option gives zero, or the fallback', () => {
  const run = evaluator(
    (index, options) => [select(index, options), select(index, options, -1)],
    [uint(40), vec(sint(4), 3)],
  );
  expect([0, 2, 3, 4, 2 ** 39].map((index) => run(index, [5, 6, 7]))).toEqual([
    [5, 5],
    [7, 7],
    [0, -1],
    [0, -1],
    [0, -1],
  ]);
});
