// The one butterfly unit. Every radix uses the same adders, multipliers and registers; only their operands differ.
import { circuit, lit, select, type SInt, sint, type UInt, uint, vec } from '../../../dsl/index.js';
import { Complex, complex, delay, radix2Butterfly, times } from '../../../lib/index.js';
import { type Constant, constantMultiplier } from './constant-multiplier.js';
import { LANES, RADICES, type Radix } from './plans.js';

export const BUTTERFLY_CYCLES = 2;

/** What each of 16 places takes, for each radix. A radix that does not use a place leaves it out. */
type Wiring = Partial<Record<Radix, readonly (Complex | undefined)[]>>;

/** Where part B has a multiplier, and its power of exp(-2πj / 16) for radix 16. */
const MULTIPLIERS = [5, 6, 7, 9, 11, 13, 14, 15];
const powerAt = (place: number) => (place >> 2) * (place & 3);

// The registers that each radix uses, so that whatever needs a product meets a multiplier.
const RADIX_8 = [0, 1, 2, 3, 4, 6, 5, 11, 12, 13, 7, 15, 8, 9, 10, 14];
const RADIX_3 = { sum: [0, 1, 2, 3], middle: [4, 8, 10, 12], difference: [5, 7, 13, 15] };
const RADIX_5 = { first: [0, 1], sum: [2, 3], middle: [4, 8] };

const [SIN_72, SIN_144] = [Math.sin(0.4 * Math.PI), Math.sin(0.8 * Math.PI)];
const RADIX_5_CONSTANTS: Constant[] = [
  { re: Math.sqrt(5) / 4, im: 0 },
  ...[SIN_144, SIN_72 - SIN_144, SIN_72 + SIN_144].map((factor) => ({ re: 0, im: -factor })),
];

function constantFor(radix: Radix, place: number): Constant {
  const power = powerAt(place);
  if (radix === 16 || (radix === 8 && power % 4 === 2))
    return { re: Math.cos((power * Math.PI) / 8), im: -Math.sin((power * Math.PI) / 8) };
  if (radix === 5) return RADIX_5_CONSTANTS[MULTIPLIERS.indexOf(place) % 4];
  if (radix === 3 && RADIX_3.difference.includes(place)) return { re: 0, im: -Math.sqrt(3) / 2 };
  return { re: 1, im: 0 };
}

const each = <T>(count: number, make: (index: number) => readonly T[]): T[] => times(count, make).flat();
const cell = (values: readonly Complex[], index: number) => values.slice(4 * index, 4 * index + 4);

function scattered(places: readonly number[], values: readonly Complex[]): (Complex | undefined)[] {
  return times(LANES, (place) => values[places.indexOf(place)]);
}

/** From a ± swap(b), makes a ± (-j)b. So a factor of -j costs wires alone. */
const crossed = (sum: Complex, difference: Complex) => [
  new Complex(sum.re, difference.im),
  new Complex(difference.re, sum.im),
];

// A radix-4 butterfly in a cell: the operands of its first layer, those of its second, and its results.
const firstOfFour = (at: (index: number) => Complex) => [0, 2, 1, 3].map(at);
const secondOfFour = ([e, f, g, h]: readonly Complex[]) => [e, g, f, h.swap()];
function resultsOfFour([zeroth, second, sum, difference]: readonly Complex[]): Complex[] {
  const [first, third] = crossed(sum, difference);
  return [zeroth, first, second, third];
}

function routed(mode: UInt, wiring: Wiring): Complex[] {
  return times(LANES, (place) => {
    const wanted = RADICES.map((radix) => wiring[radix]?.[place]);
    const spare = wanted.findLast((source) => source !== undefined) as Complex;
    return wanted.every((source) => (source ?? spare) === spare)
      ? spare
      : select(
          mode,
          wanted.map((source) => source ?? spare),
        );
  });
}

/**
 * Takes a block in every cycle, and gives its butterflies' results two cycles later, in the same lanes. `mode` is the
 * radix's place in `RADICES`. The operands must leave four bits of `width` free for growth.
 */
export function butterflyUnit(width: number) {
  const word = complex(sint(width));
  const block = vec(word, LANES);
  const wrapped = (value: Complex) => value.map((part): SInt => part.wrap(width));
  const cellLayer = circuit('CellLayer', { operands: vec(word, 4) }, ({ operands: [a, b, c, d] }) => ({
    results: [...radix2Butterfly(a, b), ...radix2Butterfly(c, d)].map(wrapped),
  }));
  const divider = (bits: number) =>
    circuit('RoundedShift', { value: word }, ({ value }) => ({
      part: value.map((part): SInt => part.round(bits, 'halfUp').extend(width)),
    }));
  const [half, quarter] = [divider(1), divider(2)];
  const registers = circuit('BlockRegisters', { values: block }, ({ values }) => ({ held: delay(values) }));

  /** One layer of four cells: the sum and the difference of each pair of operands. */
  function layer(mode: UInt, wiring: Wiring): Complex[] {
    const operands = routed(mode, wiring);
    return each(4, (index) => cellLayer({ operands: cell(operands, index) }).results);
  }

  const partA = circuit('PartA', { mode: uint(3), x: block }, ({ mode, x }) => {
    const zero = lit(word, 0);
    const first = layer(mode, {
      2: x,
      3: each(4, (k) => [x[3 * k], zero, x[3 * k + 1], x[3 * k + 2]]),
      4: each(4, (k) => firstOfFour((a) => x[4 * k + a])),
      5: each(2, (k) => [1, 4, 2, 3].map((a) => x[5 * k + a])),
      8: each(4, (k) => firstOfFour((a) => x[8 * (k >> 1) + 2 * a + (k & 1)])),
      16: each(4, (k) => firstOfFour((a) => x[4 * a + k])),
    });
    const fours = each(4, (k) => secondOfFour(cell(first, k)));
    const second = layer(mode, {
      3: each(4, (k) => [first[4 * k], first[4 * k + 2], first[4 * k], half({ value: first[4 * k + 2] }).part]),
      4: fours,
      5: each(2, (k) => firstOfFour((a) => first[4 * k + a])),
      8: fours,
      16: fours,
    });
    const y = each(4, (k) => resultsOfFour(cell(second, k)));
    const results = routed(mode, {
      2: first,
      3: scattered(
        each(4, (k) => [RADIX_3.sum[k], RADIX_3.middle[k], RADIX_3.difference[k]]),
        each(4, (k) => [second[4 * k], second[4 * k + 3], first[4 * k + 3]]),
      ),
      4: y,
      5: scattered(
        each(2, (k) => [RADIX_5.first[k], RADIX_5.sum[k], ...MULTIPLIERS.slice(4 * k, 4 * k + 4)]),
        each(2, (k) => [x[5 * k], ...cell(second, k).slice(0, 3), first[4 * k + 1], first[4 * k + 3]]),
      ),
      8: scattered(RADIX_8, y),
      16: y,
    });
    return { results };
  });

  const partB = circuit('PartB', { mode: uint(3), y: block }, ({ mode, y }) => {
    const products = y.map((value, place) => {
      if (!MULTIPLIERS.includes(place)) return value;
      return constantMultiplier(
        width,
        RADICES.map((radix) => constantFor(radix, place)),
      )({ mode, value }).product;
    });
    const middles = times(2, (k) => wrapped(y[RADIX_5.first[k]].sub(quarter({ value: y[RADIX_5.sum[k]] }).part)));
    return {
      results: routed(mode, {
        2: products,
        3: products,
        4: products,
        5: scattered(RADIX_5.middle, middles),
        8: products,
        16: products,
      }),
    };
  });

  const partC = circuit('PartC', { mode: uint(3), y: block }, ({ mode, y }) => {
    const turned = (value: Complex, isTurned: boolean) => (isTurned ? value.swap() : value);
    const first = layer(mode, {
      3: each(4, (k) => [y[RADIX_3.middle[k]], y[RADIX_3.difference[k]], undefined, undefined]),
      5: each(2, (k) => {
        const [p0, p1, p2, p3] = times(4, (index) => y[MULTIPLIERS[4 * k + index]]);
        return [y[RADIX_5.middle[k]], p0, p1, p2, p1, p3, y[RADIX_5.first[k]], y[RADIX_5.sum[k]]];
      }),
      8: each(2, (b) => each(4, (k) => [y[RADIX_8[8 * b + k]], turned(y[RADIX_8[8 * b + 4 + k]], k === 2)])),
      16: each(4, (k) => firstOfFour((c) => turned(y[4 * c + k], c * k === 4))),
    });
    const pair = (index: number, isTurned: boolean) => {
      const [sum, difference] = first.slice(2 * index);
      return isTurned ? crossed(sum, difference) : [sum, difference];
    };
    const second = layer(mode, {
      5: each(2, (k) =>
        [0, 2, undefined, undefined, 1, 5, undefined, undefined].map((a) => (a === undefined ? a : first[8 * k + a])),
      ),
      16: each(4, (k) => secondOfFour([...pair(2 * k, k === 2), ...pair(2 * k + 1, false)])),
    });
    const fours = times(4, (k) => resultsOfFour(cell(second, k)));
    const results = routed(mode, {
      2: y,
      3: each(4, (k) => [y[RADIX_3.sum[k]], ...pair(2 * k, false)]),
      4: y,
      5: each(2, (k) => [first[8 * k + 6], ...[0, 4, 5, 1].map((a) => second[8 * k + a])]),
      8: each(2, (b) => times(8, (k) => pair(4 * b + (k & 3), (k & 3) === 2)[k >> 2])),
      16: times(LANES, (k) => fours[k & 3][k >> 2]),
    });
    return { results };
  });

  return circuit('ButterflyUnit', { mode: uint(3), operands: block }, ({ mode, operands }) => {
    const modeB = delay(mode);
    const modeC = delay(modeB);
    const afterA = registers({ values: partA({ mode, x: operands }).results });
    const afterB = registers({ values: partB({ mode: modeB, y: afterA.held }).results });
    return { results: partC({ mode: modeC, y: afterB.held }).results };
  });
}
