import fc from 'fast-check';
import { statistics } from 'gatewright';
import { simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { cordicConstants, cordicLatency, cordicRotator } from '../../../lib/dsp/cordic.js';
import { everywhere } from '../../support/tools.js';

function rotate(sim, width, value, angle) {
  Object.assign(sim.inputs, { value, angle });
  sim.tick();
  Object.assign(sim.inputs, { value: { re: 0, im: 0 }, angle: 0 });
  sim.tick(cordicLatency(width) - 1);
  return { ...sim.outputs.rotated, overflow: sim.outputs.overflow };
}

test('it rotates clockwise to within three units, or saturates and says so', () => {
  const part = fc.oneof(fc.double({ min: -1, max: 1, noNaN: true }), fc.constantFrom(-1, 1));
  const trial = fc.tuple(part, part, fc.double({ min: 0, max: 1, maxExcluded: true, noNaN: true }));
  const rotates = (width, shift, extraBits, trials) => {
    const angleWidth = width + extraBits;
    const sim = simulate(cordicRotator({ width, shift, angleWidth }));
    const [limit, scale] = [2 ** (width - 1), 2 ** (width + shift - 1)];
    for (const [x, y, turns] of trials) {
      const [re, im] = [x, y].map((each) => Math.min(scale - 1, Math.round(each * scale)));
      const angle = Math.floor(turns * 2 ** angleWidth);
      const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * angle) / 2 ** angleWidth) / 2 ** shift);
      const wanted = [re * cos + im * sin, im * cos - re * sin];
      const got = rotate(sim, width, { re, im }, angle);
      [got.re, got.im].forEach((each, index) =>
        expect(Math.abs(each - Math.max(-limit, Math.min(limit - 1, wanted[index])))).toBeLessThan(3),
      );
      const excess = Math.max(...wanted.map(Math.abs)) - limit;
      if (Math.abs(excess) > 4) expect(got.overflow).toBe(Number(excess > 0));
    }
  };
  const trials = fc.array(trial, { minLength: 30, maxLength: 40 });
  fc.assert(fc.property(fc.integer({ min: 4, max: 32 }), fc.nat(2), fc.integer({ min: -1, max: 4 }), trials, rotates), {
    numRuns: 10,
  });
});

test('the constants for 16 bits are the known ones', () => {
  expect(cordicConstants(16)).toEqual({
    arctangents: [131072, 77376, 40884, 20753, 10417, 5213, 2607, 1304, 652, 326, 163, 81, 41, 20, 10, 5],
    correction: 39797,
  });
});

test('it has no multiplier and no memory', () => {
  expect(statistics(cordicRotator({ width: 16 }))).toMatchObject({ multipliers: 0, memories: [] });
});

test('illegal options are named', () => {
  expect(() => cordicRotator({ width: 16, angleWidth: 21 })).toThrow(
    '`angleWidth` must be a whole number from 3 to 20',
  );
  expect(() => cordicRotator({ bits: 16 })).toThrow('has no option `bits`');
});

everywhere(
  'a quarter turn is a product with -j',
  () => cordicRotator({ width: 12 }),
  (sim) => expect(rotate(sim, 12, { re: 300, im: 100 }, 1024)).toEqual({ re: 100, im: -300, overflow: 0 }),
);
