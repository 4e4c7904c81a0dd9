import { circuit } from 'gatewright';
import { seededRandom, simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { binary32, BINARY32_LATENCY, binary32Adder, binary32Multiplier } from '../../../lib/dsp/binary32.js';
import { fromBinary32, toBinary32 } from '../../../lib/dsp/binary32.js';
import { everywhere } from '../../support/tools.js';

const both = circuit('Both', { a: binary32, b: binary32 }, (operands) => ({
  ...binary32Adder(operands),
  ...binary32Multiplier(operands),
}));

const flushed = (value) => (Math.abs(value) < 2 ** -126 ? 0 * value : value);
const bitsOf = (exact) => (Number.isNaN(exact) ? 0x7fc00000 : toBinary32(flushed(Math.fround(exact))));

/** Feeds one pair per cycle, and lists the first few whose results differ from Math.fround's. */
function mismatches(sim, count, pairAt) {
  const [wrong, waiting] = [[], []];
  for (let index = 0; index < count + BINARY32_LATENCY - 1 && wrong.length < 5; index++) {
    const [a, b] = pairAt(index % count);
    [sim.inputs.a, sim.inputs.b] = [a, b];
    waiting.push([a, b]);
    sim.tick();
    if (waiting.length < BINARY32_LATENCY) continue;
    const [x, y] = waiting.shift().map((bits) => flushed(fromBinary32(bits)));
    if (sim.outputs.sum !== bitsOf(x + y)) wrong.push(`${x} + ${y} gave ${fromBinary32(sim.outputs.sum)}`);
    if (sim.outputs.product !== bitsOf(x * y)) wrong.push(`${x} * ${y} gave ${fromBinary32(sim.outputs.product)}`);
  }
  return wrong;
}

const pack = (sign, exponent, fraction) => sign * 2 ** 31 + exponent * 2 ** 23 + fraction;
const cornersOf = (exponents, fractions) =>
  [0, 1].flatMap((sign) =>
    exponents.flatMap((exponent) => fractions.map((fraction) => pack(sign, exponent, fraction))),
  );
const everyPairOf = (values) => [
  values.length ** 2,
  (index) => [values[index % values.length], values[Math.floor(index / values.length)]],
];

test('a million random pairs agree with Math.fround', () => {
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random.next() * limit);
  // Random bits alone would seldom cancel, tie, or land at the edges of the range.
  const fraction = () => (below(2) ? below(2 ** 23) : (below(2 ** 23) << below(23)) & 0x7fffff);
  const pairAt = (index) => {
    const exponent = below(256);
    const partners = [
      below(256),
      exponent + below(56) - 28,
      exponent + below(3) - 1,
      ((127 - exponent + 254) % 254) + below(3) - 1,
    ];
    return [pack(below(2), exponent, fraction()), pack(below(2), partners[index % 4] & 255, fraction())];
  };
  expect(mismatches(simulate(both), 1_000_000, pairAt)).toEqual([]);
});

test('every pair of corner values agrees with Math.fround', () => {
  const exponents = [
    0, 1, 2, 24, 25, 63, 64, 101, 102, 103, 104, 126, 127, 128, 190, 191, 229, 230, 231, 253, 254, 255,
  ];
  const corners = cornersOf(exponents, [0, 1, 2, 0x3fffff, 0x400000, 0x400001, 0x7ffffe, 0x7fffff]);
  expect(mismatches(simulate(both), ...everyPairOf(corners))).toEqual([]);
});

everywhere(
  'zeros, subnormals, infinities and NaN',
  () => both,
  (sim) => expect(mismatches(sim, ...everyPairOf(cornersOf([0, 1, 126, 254, 255], [0, 0x7fffff])))).toEqual([]),
);
