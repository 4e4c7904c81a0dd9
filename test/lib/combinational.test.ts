import fc from 'fast-check';
import { bit, circuit, fixed, sint, uint, vec } from 'gatewright';
import { arbitraryOf } from 'gatewright/fast-check';
import * as lib from 'gatewright/lib';
import { evaluate, evaluator, simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { referenceFft } from '../support/fft.js';

const { times } = lib;

test.each([1, 2, 5, 8, 13, 32, 40])('functions of %i bits agree with operations on their text', (width) => {
  const run = evaluator(
    (a, by, right, arithmetic) => ({
      reversed: lib.reverseBits(a),
      ones: lib.popCount(a),
      trailing: lib.trailingZeros(a),
      leading: lib.leadingZeros(a),
      first: lib.priorityEncode(a),
      left: lib.rotateLeft(a, by),
      right: lib.rotateRight(a, by),
      byThree: lib.rotateLeft(a, 3),
      shifted: lib.barrelShift(a, by, { right, arithmetic }),
      gray: lib.toGray(a),
      back: lib.fromGray(lib.toGray(a)),
      hot: lib.oneHot(by, width),
    }),
    [uint(width), uint(6), bit, bit],
  );
  const agrees = (a, by, right, arithmetic) => {
    const text = a.toString(2).padStart(width, '0');
    const number = (digits) => parseInt(digits, 2);
    const rotated = (left) => number(text.slice(left % width) + text.slice(0, left % width));
    const trailing = /0*$/.exec(text)[0].length;
    expect(run(a, by, right, arithmetic)).toEqual({
      reversed: number([...text].reverse().join('')),
      ones: text.replaceAll('0', '').length,
      trailing,
      leading: /^0*/.exec(text)[0].length,
      first: { index: a ? trailing : 0, valid: Number(a > 0) },
      left: rotated(by),
      right: rotated(64 * width - by),
      byThree: rotated(3),
      shifted: number(
        right
          ? ((arithmetic ? text[0] : '0').repeat(by) + text).slice(0, width)
          : (text + '0'.repeat(by)).slice(-width),
      ),
      gray: Number(BigInt(a) ^ (BigInt(a) >> 1n)),
      back: a,
      hot: by < width ? 2 ** by : 0,
    });
  };
  fc.assert(fc.property(arbitraryOf(uint(width)), fc.nat({ max: 63 }), fc.boolean(), fc.boolean(), agrees), {
    examples: [[0, 0, true, true]],
  });
});

test('lanes swap and rotate', () => {
  const run = evaluator(
    (lanes, by) => [
      lib.swapLanes(lanes, by),
      ...['down', 'up'].map((way) => lib.rotateLanes(lanes.slice(0, 5), by, way)),
    ],
    [vec(uint(3), 8), uint(3)],
  );
  for (let by = 0; by < 8; by++) {
    expect(run(times(8, Number), by)).toEqual([
      times(8, (lane) => lane ^ by),
      times(5, (lane) => (lane + by) % 5),
      times(5, (lane) => (lane + 10 - by) % 5),
    ]);
  }
});

test('butterflies equal the transform, and complex arithmetic is exact', () => {
  const shape = vec(lib.complex(sint(12)), 4);
  const run = evaluator(
    (x) => ({
      four: lib.radix4Butterfly(x),
      two: lib.radix2Butterfly(x[0], x[1]),
      product: x[0].mul(x[1]),
      norm: x[0].normSquared(),
    }),
    [shape],
  );
  const whole = (points) => points.map(({ re, im }) => ({ re: Math.round(re) + 0, im: Math.round(im) + 0 }));
  fc.assert(
    fc.property(arbitraryOf(shape), (x) => {
      const [a, b] = x;
      const [product] = whole([{ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }]);
      expect(run(x)).toEqual({
        four: whole(referenceFft(x)),
        two: whole(referenceFft([a, b])),
        product,
        norm: a.re ** 2 + a.im ** 2,
      });
    }),
  );
  const part = lib.complex(fixed(8, 4));
  expect(
    evaluate(
      (a, b) => a.mul(b),
      [part, part],
      [
        { re: 1.5, im: -2 },
        { re: 0.25, im: 1 },
      ],
    ),
  ).toEqual({ re: 2.375, im: 1 });
});

test('addOrSubtract and rescale, on every value', () => {
  const run = evaluator(
    (a, b, subtract) => [lib.addOrSubtract(a, b, subtract), lib.rescale(a, { shift: 1, width: 2 })],
    [sint(4), sint(3), bit],
  );
  const halved = {
    '-8': -4,
    '-7': -4,
    '-6': -3,
    '-5': -2,
    '-4': -2,
    '-3': -2,
    '-2': -1,
    '-1': 0,
    0: 0,
    1: 0,
    2: 1,
    3: 2,
    4: 2,
    5: 2,
    6: 3,
    7: 4,
  };
  for (let a = -8; a < 8; a++) {
    const value = Math.max(-2, Math.min(1, halved[a]));
    for (let b = -4; b < 4; b++)
      expect([run(a, b, 0)[0], ...run(a, b, 1)]).toEqual([
        a + b,
        a - b,
        { value, overflow: Number(value !== halved[a]) },
      ]);
  }
});

test('twiddles hold +1.0 exactly, and quantize goes to the nearest', () => {
  expect([0, 1, 256, 512].map((exponent) => lib.twiddle(exponent, 2048, 16))).toEqual([
    { re: 16384, im: 0 },
    { re: 16384, im: -50 },
    { re: 11585, im: -11585 },
    { re: 0, im: -16384 },
  ]);
  expect([0.1, -0.375, -0.01].map((value) => lib.quantize(value, 2))).toEqual([0, -0.5, 0]);
});

test('counters wrap, clear, and go both ways; delays hold without their enable', () => {
  const sim = simulate(
    circuit('Counters', { enable: bit, clear: bit }, ({ enable, clear }) => {
      const five = lib.counter(5, { enable, clear });
      return {
        value: five.value,
        wraps: five.wraps,
        one: lib.counter(1, { enable }).wraps,
        level: lib.upDownCounter(9, { up: enable, down: clear }),
        late: lib.delay(five.value, 2, { enable, reset: 7 }),
      };
    }),
  );
  const rows = ['10', '10', '00', '10', '10', '10', '10', '11', '01', '00'].map(([enable, clear]) => {
    Object.assign(sim.inputs, { enable: Number(enable), clear: Number(clear) });
    const row = Object.values(sim.outputs).join('');
    sim.tick();
    return row;
  });
  expect(rows).toEqual(['00107', '10117', '20020', '20120', '30131', '41142', '00153', '10164', '00060', '00050']);
});

/** Whether multiplying by x has order 2^width - 1, modulo the polynomial x^width + feedback. */
function isPrimitive(width, feedback) {
  const multiply = (a, b) =>
    times(width, (bit) => width - 1 - bit).reduce((sum, bit) => {
      const doubled = sum << 1n;
      return (
        (doubled >> BigInt(width) ? doubled ^ (1n << BigInt(width)) ^ feedback : doubled) ^
        ((b >> BigInt(bit)) & 1n ? a : 0n)
      );
    }, 0n);
  const power = (exponent) =>
    [...exponent.toString(2)].reduce(
      (result, digit) => multiply(multiply(result, result), digit === '1' ? 2n : 1n),
      1n,
    );
  const order = 2 ** width - 1;
  const divisors = times(2 ** 16, (each) => each + 2)
    .filter((each) => order % each === 0)
    .flatMap((each) => [each, order / each]);
  return power(order) === 1n && divisors.every((divisor) => divisor === order || power(divisor) !== 1n);
}

test('every LFSR has the longest period', () => {
  const widths = times(31, (index) => index + 2);
  const sim = simulate(
    circuit('Lfsrs', {}, () => ({ states: widths.map((width) => lib.lfsr(width, { seed: 2 ** (width - 1) })) })),
  );
  sim.tick();
  expect(widths.filter((width, index) => !isPrimitive(width, sim.bigOutputs.states[index]))).toEqual([]);
  expect(new Set(times(1023, () => (sim.tick(), sim.outputs.states[8]))).size).toBe(1023);
  expect(isPrimitive(4, 0b1111n)).toBe(false);
});
